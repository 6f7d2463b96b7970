package dev.gcscache.store.gcs;

import static dev.gcscache.store.gcs.GcsClient.done;
import static dev.gcscache.store.gcs.GcsClient.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.api.services.storage.Storage;
import com.google.api.services.storage.StorageRequest;
import com.google.api.services.storage.model.Folder;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.Location;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bucket itself: its IAM policy, its settings and the holders of policies in it, as the API's JSON. */
public final class GcsBucket implements PolicyHolder {
    private static final int POLICY_VERSION = 3;

    private final GcsClient client;
    private final Retrier retrier;
    private final Storage.Buckets buckets;
    private final String name;

    public GcsBucket(GcsClient client, Retrier retrier) {
        this.client = client;
        this.retrier = retrier;
        this.buckets = client.api().buckets();
        this.name = client.location().bucket();
    }

    @Override
    public String url() {
        return "gs://" + name;
    }

    @Override
    public ObjectNode policy() {
        return get(
                "read the policy of",
                "storage.buckets.getIamPolicy",
                () -> buckets.getIamPolicy(name).setOptionsRequestedPolicyVersion(POLICY_VERSION));
    }

    /** Below version 3, the service would refuse or drop conditions. */
    @Override
    public boolean replacePolicy(ObjectNode policy) {
        return StoreException.tolerating(
                () -> call(
                        Operation.setPolicy(name),
                        () -> done(buckets.setIamPolicy(
                                name, client.toModel(policy).setVersion(POLICY_VERSION)))),
                false,
                StoreException.Kind.CONFLICT);
    }

    public ObjectNode settings() {
        return get(
                "read the settings of",
                "storage.buckets.get",
                () -> buckets.get(name).setProjection("noAcl"));
    }

    public boolean isHierarchical() {
        return settings().at("/hierarchicalNamespace/enabled").asBoolean();
    }

    /** Creates a folder below {@code bucketUrl}, with those above it, unless it exists. */
    public void createFolder(String folder) {
        Folder resource = new Folder().setName(client.location().prefix() + folder);
        retrier.call(() -> client.call(
                new Operation("create", client.location().url(folder), "storage.folders.create"),
                () -> done(client.api().folders().insert(name, resource).setRecursive(true)),
                refusal -> refusal.status() == 409 ? Boolean.TRUE : null));
    }

    public List<String> heldPermissions(List<String> asked) {
        return Json.texts(
                get("test permissions on", "storage.buckets.get", () -> buckets.testIamPermissions(name, asked))
                        .path("permissions"));
    }

    /** From the IAM API, each with its {@code name}, {@code title} and {@code description}. */
    public List<JsonNode> grantableRoles() throws IOException {
        Operation list = new Operation("list the roles for", url(), "storage.buckets.getIamPolicy");
        List<JsonNode> roles = new ArrayList<>();
        forEachOnPages("roles", roles::add, page -> {
            ObjectNode query =
                    Json.object().put("fullResourceName", "//storage.googleapis.com/projects/_/buckets/" + name);
            return call(
                    list,
                    () -> json(client.postToIam(
                            "roles:queryGrantableRoles", page == null ? query : query.put("pageToken", page))));
        });
        return roles;
    }

    /** {@code object} lies below the bucket's prefix. */
    public GcsObject object(String object, long generation, boolean showsGeneration) {
        return new GcsObject(client, retrier, object, generation, showsGeneration);
    }

    /** Gives the objects whose names start with the prefix, page by page. */
    public void forEachObject(String prefix, boolean allVersions, IoConsumer<GcsObject> action) throws IOException {
        Location.Bucket at = client.location();
        Storage.Objects.List request = client.api().objects().list(name).setPrefix(at.prefix() + prefix);
        request.setVersions(allVersions).setFields("nextPageToken,items(name,generation)");
        IoConsumer<JsonNode> each = item -> {
            String found = Resources.name(item, at.prefix());
            if (found != null && found.startsWith(prefix)) {
                action.accept(object(found, item.path("generation").asLong(), allVersions));
            }
        };
        forEachOnPages(
                "items", each, page -> call(Operation.list(at.url(prefix)), () -> json(request.setPageToken(page))));
    }

    private static void forEachOnPages(
            String field, IoConsumer<JsonNode> action, Function<@Nullable String, JsonNode> pages) throws IOException {
        String page = null;
        do {
            JsonNode reply = pages.apply(page);
            for (JsonNode item : reply.path(field)) {
                action.accept(item);
            }
            page = Text.stripToNull(Json.text(reply, "nextPageToken"));
        } while (page != null);
    }

    private ObjectNode get(String verb, String permission, IoSupplier<StorageRequest<?>> request) {
        return call(new Operation(verb, url(), permission), () -> json(request.get()));
    }

    private <T> T call(Operation operation, IoSupplier<T> request) {
        return retrier.call(() -> client.call(operation, request));
    }
}
