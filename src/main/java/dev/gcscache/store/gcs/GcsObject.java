package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.api.services.storage.Storage;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;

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

    @Override
    public String url() {
        return client.location().url(name) + (showsGeneration ? "#" + generation : "");
    }

    @Override
    public ObjectNode policy() {
        return call(
                "read the policy of",
                "storage.objects.getIamPolicy",
                () -> GcsClient.json(
                        objects().getIamPolicy(bucket(), fullName()).setGeneration(generation)));
    }

    @Override
    public boolean replacePolicy(ObjectNode policy) {
        return StoreException.tolerating(
                () -> call(
                        "change the policy of",
                        "storage.objects.setIamPolicy",
                        () -> GcsClient.done(objects()
                                .setIamPolicy(bucket(), fullName(), client.toModel(policy))
                                .setGeneration(generation))),
                false,
                StoreException.Kind.CONFLICT);
    }

    private Storage.Objects objects() {
        return client.api().objects();
    }

    private String bucket() {
        return client.location().bucket();
    }

    private String fullName() {
        return client.location().prefix() + name;
    }

    private <T> T call(String verb, String permission, IoSupplier<T> request) {
        return retrier.call(() -> client.call(new Operation(verb, url(), permission), request, refusal -> {
            if (refusal.isMissingObject()) {
                throw new GoneException(url());
            }
            if (refusal.isAgainstObjectPolicies()) {
                throw new ConfigException(
                        "gs://" + bucket()
                                + " has uniform bucket-level access, so its objects have no policies of their own. Grant with members and access instead, which confines them to an app or a branch.");
            }
            return null;
        }));
    }
}
