package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.store.Location;
import dev.gcscache.text.Json;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The IAM condition that confines a role to one app, or to one branch of it and all branches below.
 *
 * @param branch null for the whole app
 */
record PrefixCondition(
        Location.Bucket bucket, String app, @Nullable String branch) {
    private static final String TITLE = "gcs-cache ";
    private static final int MAX_TITLE = 100;
    private static final String TEST = "resource.name.startsWith('";
    private static final String OBJECTS = "objects";

    /** In a bucket with a hierarchical namespace, a write also creates the object's folders. */
    private static final List<String> KINDS = List.of(OBJECTS, "folders");

    JsonNode toJson(@Nullable Instant expires) {
        String scope = TITLE + app + (branch == null ? "" : " " + branch);
        String title = scope.replaceAll("[^ -~]", "_");
        return Json.object()
                .put("title", title.substring(0, Math.min(title.length(), MAX_TITLE)))
                .put(
                        "expression",
                        expires == null
                                ? prefixes()
                                : "(" + prefixes() + ") && request.time < timestamp('" + expires + "')");
    }

    /** The two prefixes, relative to {@code bucketUrl}. Each ends in a slash, so that {@code shop} gives nothing on {@code shop-admin}. */
    List<String> roots() {
        return Stream.of(Coordinates.metadataRoot(app), Coordinates.contentRoot(app))
                .map(root -> root + (branch == null ? "" : branch + "/"))
                .toList();
    }

    private String prefixes() {
        return expression(KINDS, "");
    }

    /** {@code below} is what follows each prefix, already escaped. */
    private String expression(List<String> kinds, String below) {
        return kinds.stream()
                .flatMap(kind -> roots().stream().map(root -> opening(kind, root) + below + "')"))
                .collect(Collectors.joining(" || "));
    }

    /** A test up to the end of its prefix. */
    private String opening(String kind, String root) {
        String prefix = "projects/_/buckets/" + bucket.bucket() + "/" + kind + "/" + bucket.prefix() + root;
        return TEST + prefix.replace("\\", "\\\\").replace("'", "\\'");
    }

    /** Whether a condition is this one, whatever its expiry. */
    boolean isSame(JsonNode condition) {
        return isFor("", ownPrefixes(condition));
    }

    /** Whether a condition is this one, or ours for a branch below. */
    boolean covers(JsonNode condition) {
        String expression = ownPrefixes(condition);
        Matcher first = Pattern.compile(Pattern.quote(opening(OBJECTS, roots().get(0))) + "((?:[^'\\\\]|\\\\.)*+)")
                .matcher(expression);
        return first.lookingAt() && isFor(first.group(1), expression);
    }

    /** Release 1.0.0 writes conditions on objects alone. */
    private boolean isFor(String below, String expression) {
        return expression.equals(expression(KINDS, below)) || expression.equals(expression(List.of(OBJECTS), below));
    }

    private static String ownPrefixes(JsonNode condition) {
        return condition.path("title").asText().startsWith(TITLE)
                ? condition
                        .path("expression")
                        .asText()
                        .replaceFirst("(?s)^\\((.*)\\) && request\\.time < timestamp\\('[^']*'\\)$", "$1")
                : "";
    }
}
