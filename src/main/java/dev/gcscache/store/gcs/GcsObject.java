package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.Location;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;

/**
 * One generation of an object, as the holder of a policy. Without the generation, a policy that was read from one object
 * could be written to its successor.
 *
 * @param name below the bucket's prefix
 * @param showsGeneration whether its address has to tell it from other versions
 */
public record GcsObject(GcsClient client, Retrier retrier, String name, long generation, boolean showsGeneration)
        implements PolicyHolder {

    /** The object has been replaced or deleted. */
    public static final class GoneException extends CacheException {
        private static final long serialVersionUID = 1L;

        GoneException(String url) {
            super(url + " was replaced or deleted meanwhile. Run the goal again.");
        }
    }

    /** Gives the objects whose names start with the prefix, page by page. */
    public static void forEach(
            GcsClient client, Retrier retrier, String prefix, boolean allVersions, IoConsumer<GcsObject> action)
            throws IOException {
        Location.Bucket at = client.location();
        String next = null;
        do {
            String page = next;
            ObjectNode reply = retrier.call(() -> client.call(
                    new Operation("list", at.url(prefix), "storage.objects.list"),
                    () -> GcsClient.json(client.prepare(client.api().objects().list(at.bucket()))
                            .setPrefix(at.prefix() + prefix)
                            .setVersions(allVersions)
                            .setPageToken(page)
                            .setFields("nextPageToken,items(name,generation)")
                            .executeUnparsed())));
            for (JsonNode item : reply.path("items")) {
                String name = item.path("name").asText();
                if (name.startsWith(at.prefix() + prefix)) {
                    action.accept(new GcsObject(
                            client,
                            retrier,
                            name.substring(at.prefix().length()),
                            item.path("generation").asLong(),
                            allVersions));
                }
            }
            next = Text.stripToNull(Json.text(reply, "nextPageToken"));
        } while (next != null);
    }

    @Override
    public String url() {
        return client.location().url(name) + (showsGeneration ? "#" + generation : "");
    }

    @Override
    public ObjectNode policy() {
        return call(
                "read the policy of",
                "storage.objects.getIamPolicy",
                () -> GcsClient.json(client.prepare(client.api()
                                .objects()
                                .getIamPolicy(client.location().bucket(), fullName()))
                        .setGeneration(generation)
                        .executeUnparsed()));
    }

    @Override
    public boolean replacePolicy(ObjectNode policy) {
        return StoreException.tolerating(
                () -> call("change the policy of", "storage.objects.setIamPolicy", () -> {
                    client.prepare(client.api()
                                    .objects()
                                    .setIamPolicy(client.location().bucket(), fullName(), client.toModel(policy)))
                            .setGeneration(generation)
                            .execute();
                    return true;
                }),
                false,
                StoreException.Kind.CONFLICT);
    }

    private String fullName() {
        return client.location().prefix() + name;
    }

    private <T> T call(String verb, String permission, GcsClient.Call<T> request) {
        return retrier.call(() -> client.call(new Operation(verb, url(), permission), request, refusal -> {
            if (refusal.isMissingObject()) {
                throw new GoneException(url());
            }
            if (refusal.isAgainstObjectPolicies()) {
                throw new ConfigException(
                        "gs://" + client.location().bucket()
                                + " has uniform bucket-level access, so its objects have no policies of their own. Grant with members and access instead, which confines them to an app or a branch.");
            }
            return null;
        }));
    }
}
