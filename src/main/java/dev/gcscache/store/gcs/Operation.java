package dev.gcscache.store.gcs;

/**
 * What a request is for, so that its failure can be explained.
 *
 * @param verb completes "Cannot ..."
 * @param permission the one that the request needs first
 */
record Operation(String verb, String url, String permission) {

    static Operation read(String url) {
        return new Operation("read", url, "storage.objects.get");
    }

    static Operation write(String url) {
        return new Operation("write", url, "storage.objects.create");
    }

    static Operation list(String url) {
        return new Operation("list", url, "storage.objects.list");
    }

    static Operation setPolicy(String bucket) {
        return new Operation("change the policy of", "gs://" + bucket, "storage.buckets.setIamPolicy");
    }

    /** Whether it names no object, so that a 404 cannot mean that one is missing. */
    boolean isOnBucket() {
        return permission.startsWith("storage.buckets.") || permission.equals("storage.objects.list");
    }

    String action() {
        return verb + " " + url;
    }
}
