package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.api.services.storage.Storage;
import com.google.api.services.storage.StorageRequest;
import com.google.api.services.storage.model.Folder;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The bucket itself: its IAM policy and its settings, as the API's JSON. */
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
                () -> retrier.call(() -> client.call(Operation.setPolicy(name), () -> {
                    client.prepare(buckets.setIamPolicy(
                                    name, client.toModel(policy).setVersion(POLICY_VERSION)))
                            .execute();
                    return true;
                })),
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
                () -> {
                    client.prepare(client.api().folders().insert(name, resource))
                            .setRecursive(true)
                            .execute();
                    return true;
                },
                refusal -> refusal.status() == 409 ? Boolean.TRUE : null));
    }

    public List<String> heldPermissions(List<String> asked) {
        return Json.texts(
                get("test permissions on", "storage.buckets.get", () -> buckets.testIamPermissions(name, asked))
                        .path("permissions"));
    }

    /** From the IAM API, each with its {@code name}, {@code title} and {@code description}. */
    public List<JsonNode> grantableRoles() {
        List<JsonNode> roles = new ArrayList<>();
        String page = "";
        do {
            ObjectNode query =
                    Json.object().put("fullResourceName", "//storage.googleapis.com/projects/_/buckets/" + name);
            if (!page.isEmpty()) {
                query.put("pageToken", page);
            }
            ObjectNode reply = retrier.call(() -> client.call(
                    new Operation("list the roles for", url(), "storage.buckets.getIamPolicy"),
                    () -> GcsClient.json(client.postToIam("roles:queryGrantableRoles", query))));
            reply.path("roles").forEach(roles::add);
            page = Objects.toString(Json.text(reply, "nextPageToken"), "");
        } while (!page.isEmpty());
        return roles;
    }

    private <T> ObjectNode get(String verb, String permission, IoSupplier<StorageRequest<T>> request) {
        return retrier.call(() -> client.call(
                new Operation(verb, url(), permission),
                () -> GcsClient.json(client.prepare(request.get()).executeUnparsed())));
    }
}
