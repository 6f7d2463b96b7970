package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.http.HttpResponseException;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An error reply of the service, and what it means for the user. */
record Refusal(int status, String reason, String text) {
    private static final Pattern PERMISSION = Pattern.compile("storage\\.(?:objects|buckets|folders)\\.[a-zA-Z]+");
    private static final Pattern CALLER = Pattern.compile("^(\\S+@\\S+) does not have");
    private static final Pattern SUBJECT =
            Pattern.compile("(?i)object[: ]|(bucket (?:\\S+ )?does not exist|no such bucket)");
    private static final Set<String> RATE_LIMITS = Set.of("rateLimitExceeded", "userRateLimitExceeded");
    private static final Set<String> QUOTAS = Set.of("quotaExceeded", "dailyLimitExceeded");

    /** Errors come as JSON, except those of downloads and of proxies, which are text. */
    static Refusal of(HttpResponseException reply) {
        String content = Objects.toString(reply.getContent(), "").strip();
        try {
            JsonNode json = Json.parse(content);
            JsonNode error = json.has("error") ? json.path("error") : json;
            String message = error.path("message").asText();
            // Emulators give no reason. The API's code, or its bare words, still set them apart from other servers.
            boolean notFound =
                    message.equalsIgnoreCase("not found") || error.path("code").asInt() == 404;
            return new Refusal(
                    reply.getStatusCode(),
                    error.at("/errors/0/reason").asText(notFound ? "notFound" : ""),
                    unwrap(message));
        } catch (Json.MalformedException e) {
            return new Refusal(
                    reply.getStatusCode(),
                    "",
                    content.replace("&#39;", "'")
                            .replaceAll("(<[^>]*>|\\s)+", " ")
                            .strip());
        }
    }

    /** Google's storage-testbench puts a whole error, as JSON, in the place of the message. */
    private static String unwrap(String message) {
        try {
            return Json.parse(message).at("/error/errors/0/message").asText(message);
        } catch (Json.MalformedException plain) {
            return message;
        }
    }

    /** Goes by what the text speaks of first, since an object's name may hold any words. */
    boolean isMissingBucket() {
        Matcher subject = SUBJECT.matcher(text);
        return status == 404 && subject.find() && subject.group(1) != null;
    }

    /** A 404 page from something that is not Cloud Storage must not pass for a missing object. */
    boolean isMissingObject() {
        return status == 404 && !isMissingBucket() && (says("no such object") || !reason.isEmpty());
    }

    /** Google's answer to a path that is not the API's, and that of some emulators to a download of nothing. */
    boolean isBareNotFound() {
        return status == 404 && text.equalsIgnoreCase("not found");
    }

    /** A folder that is gone, or not empty, as opposed to a bucket that has no folders. */
    boolean isAboutOneFolder() {
        return (status == 409 || (isMissingObject() && !isBareNotFound())) && !says("hierarchical namespace");
    }

    boolean isAgainstObjectPolicies() {
        return status == 400 && (says("object policies are disabled") || says("uniform bucket-level access"));
    }

    /** The bytes that arrived are not those that were sent. */
    boolean isDamagedInTransit() {
        return status == 400 && says("match calculated crc32c");
    }

    /** These come as 412, like a lost race, but no repeat will help. */
    private boolean isAgainstRule() {
        return status == 412 && (says("public access prevention") || says("permitted customer") || says("constraint"));
    }

    private boolean says(String words) {
        return text.toLowerCase(Locale.ROOT).contains(words);
    }

    StoreException explain(Operation operation, String bucket, Identity identity) {
        String start = "Cannot " + operation.action() + ": ";
        String answer = "the service answered " + status
                + (text.isEmpty() ? "" : " (" + Text.withoutUrlSecrets(Text.shorten(text, 300)) + ")") + ".";
        if (QUOTAS.contains(reason)) {
            return permanent(start + answer + " Raise the project's quota, or wait until it renews.");
        } else if (StoreException.isTransient(status) || RATE_LIMITS.contains(reason)) {
            return new StoreException(StoreException.passing(status), start + answer);
        } else if (isMissingBucket()) {
            return permanent(
                    start + "the bucket " + bucket + " does not exist. Correct bucketUrl, or create the bucket.");
        } else if ((status == 400 || status == 412) && says("uniform bucket-level access")) {
            return permanent(start
                    + (operation.equals(Operation.setPolicy(bucket))
                            ? "IAM conditions need a bucket with uniform bucket-level access, and " + bucket
                                    + " uses ACLs. Run gcloud storage buckets update gs://" + bucket
                                    + " --uniform-bucket-level-access"
                            : "predefinedAcl needs a bucket with fine-grained access, and " + bucket
                                    + " has uniform bucket-level access. Remove predefinedAcl."));
        } else if (status == 412 && says("uniform bucket level access")) {
            return permanent(
                    start + "a federated identity needs a bucket with uniform bucket-level access. Turn that on for "
                            + bucket + ", or sign in through a service account.");
        } else if (status == 403 && (says("scope(s)") || reason.equals("insufficientPermissions"))) {
            return permanent(
                    start + "the token from " + identity.source()
                            + " has too narrow a scope. Give the machine, the node pool or the token the cloud-platform scope.");
        } else if (isAgainstRule()) {
            return permanent(
                    start + answer
                            + " A rule of the bucket or its organization forbids that: leave out the member or the ACL, or have the rule lifted.");
        } else if ((status == 404 || status == 405 || status == 501) && operation.isOnBucket()) {
            return permanent(
                    start + answer
                            + " The endpoint does not offer this call, as is usual for an emulator. Check endpoint and bucketUrl.");
        } else if (isMissingObject() || status == 412 || status == 409 || status == 416) {
            return StoreException.changed(operation.url());
        } else if (says("requester pays")) {
            return permanent(start + "the bucket is requester-pays. Set userProject to the project to bill.");
        } else if ((status == 401 || status == 403) && identity.isAnonymous()) {
            return permanent(start + "the bucket refuses anonymous callers, and " + identity.source() + ". "
                    + Identity.HOW_TO_SIGN_IN);
        } else if (status == 401) {
            return permanent(start + "the login with " + identity.source()
                    + " was refused. It may have expired: renew it, or use another key.");
        } else if (status == 403
                && (PERMISSION.matcher(text).find() || text.isEmpty() || text.equalsIgnoreCase("forbidden"))) {
            return denied(start, operation, identity);
        }
        if (status == 400 && operation.equals(Operation.setPolicy(bucket))) {
            return permanent(start + answer + " Check that each member and role exists.");
        } else if (status == 400 && !ObjectNames.fitsFolders(operation.url().replaceFirst("^gs://[^/]*/?", ""))) {
            return permanent(start + answer
                    + " A bucket with a hierarchical namespace allows 512 bytes and 50 levels for a folder's path, and 512 bytes for the rest of a name."
                    + " Shorten bucketUrl, app, branch, cacheName or the directory's name.");
        }
        return permanent(start
                + answer
                + (status == 404 ? " Check endpoint and bucketUrl." : " Check the bucket's settings and its project."));
    }

    private StoreException denied(String start, Operation operation, Identity identity) {
        Matcher named = PERMISSION.matcher(text);
        String permission = named.find() ? named.group() : operation.permission();
        Matcher caller = CALLER.matcher(text);
        String lacks = (caller.find() ? caller.group(1) : identity.name()) + " (from " + identity.source() + ") lacks ";
        if (operation.permission().equals("storage.objects.get")) {
            return StoreException.hidden(
                    start,
                    "either it does not exist, or " + lacks
                            + "storage.objects.get. If it should be there, run gcs-cache:grant for that identity");
        }
        String remedy = switch (permission) {
            case "storage.objects.list" ->
                "Listing cannot be granted by prefix: add roles/storage.legacyBucketReader on the whole bucket, which shows names and no content.";
            case "storage.buckets.get", "storage.buckets.getIamPolicy", "storage.buckets.setIamPolicy" ->
                "Use an identity with roles/storage.admin on the bucket.";
            case "storage.objects.getIamPolicy", "storage.objects.setIamPolicy" ->
                operation.permission().equals(permission)
                        ? "Use an identity with roles/storage.objectAdmin on the bucket."
                        : "predefinedAcl needs it: use roles/storage.objectAdmin, or remove predefinedAcl.";
            case "storage.folders.create" ->
                operation.permission().equals(permission)
                        ? "Use an identity with roles/storage.admin on the bucket."
                        : "In a bucket with a hierarchical namespace a write creates folders. Run gcs-cache:grant with access=write for it, even if it has a grant.";
            default -> "Run gcs-cache:grant with access=write for it, or set -Dgcs-cache.readOnly.";
        };
        return new StoreException(StoreException.Kind.DENIED, start + lacks + permission + ". " + remedy);
    }

    private static StoreException permanent(String message) {
        return new StoreException(StoreException.Kind.PERMANENT, message);
    }
}
