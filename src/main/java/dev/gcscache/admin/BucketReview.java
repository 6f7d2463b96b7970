package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsBucket;
import java.util.List;

/** Reviews the bucket's own settings, as far as the identity may see them. None of it stops a build. */
record BucketReview(GcsBucket bucket, Checklist list) {
    private static final List<String> PERMISSIONS = List.of(
            "storage.buckets.get",
            "storage.buckets.getIamPolicy",
            "storage.buckets.setIamPolicy",
            "storage.objects.create",
            "storage.objects.delete",
            "storage.objects.get",
            "storage.objects.list",
            "storage.objects.update");

    void run() {
        ifVisible("bucket permissions", "storage.buckets.get", () -> {
            List<String> held = bucket.heldPermissions(PERMISSIONS);
            list.note(
                    "bucket permissions",
                    held.isEmpty()
                            ? "none on the whole bucket; a grant by prefix does not show here"
                            : String.join(", ", held));
        });
        ifVisible("bucket settings", "storage.buckets.get", () -> settings(bucket.settings()));
        ifVisible("public access", "storage.buckets.getIamPolicy", () -> publicAccess(new Policy(bucket.policy())));
    }

    private void ifVisible(String topic, String permission, Runnable check) {
        try {
            check.run();
        } catch (StoreException e) {
            list.note(
                    topic,
                    e.is(StoreException.Kind.DENIED)
                            ? "not visible; it needs " + permission
                            : "not checked. " + e.getMessage());
        }
    }

    private void settings(JsonNode settings) {
        if (settings.at("/iamConfiguration/uniformBucketLevelAccess/enabled").asBoolean()) {
            list.ok("uniform access", "on");
        } else {
            list.warn(
                    "uniform access",
                    "off, so grant cannot confine a member to an app. Run gcloud storage buckets update " + bucket.url()
                            + " --uniform-bucket-level-access");
        }
        if (settings.at("/iamConfiguration/publicAccessPrevention").asText().equals("enforced")) {
            list.ok("public access prevention", "enforced");
        }
        new CostReview(settings, bucket.url(), list).run();
    }

    private void publicAccess(Policy policy) {
        List<Policy.Grant> open = policy.grants().stream()
                .filter(grant -> Members.isPublic(grant.member()))
                .toList();
        if (open.isEmpty()) {
            list.ok("public access", "none in the policy");
        }
        open.forEach(grant -> list.warn(
                "public access",
                grant + ". If that is not meant, run gcs-cache:revoke -Dgcs-cache.bindings=" + grant.member()));
    }
}
