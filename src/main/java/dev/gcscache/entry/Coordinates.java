package dev.gcscache.entry;

import dev.gcscache.archive.Compression;
import dev.gcscache.machine.LocalPaths;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Which entry, and the names of its objects. */
public record Coordinates(String app, String branch, String cacheName) {
    /** The name of the content that is a whole module. */
    public static final String ALL = "__all__";

    private static final String OWN = ".gcs-cache/";
    // Not folders of their own, which a bucket with a hierarchical namespace would keep when they are empty.
    private static final String STAGING = OWN + "staging";
    private static final String VERSION = OWN + "version-";
    private static final Pattern DIGEST = Pattern.compile("[0-9a-f]{64}");
    private static final String GOALS = "/" + OWN + "goals/v1/";
    private static final String JSON = ".json";

    /** For a version or a layer. */
    public static String newId() {
        return HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    }

    public static String metadataRoot(String app) {
        return app + "/metadata/";
    }

    public static String contentRoot(String app) {
        return app + "/content/";
    }

    /** The entry of a metadata object. The last segment is taken for the cache's name. */
    public static Optional<Coordinates> ofMetadata(String app, String object) {
        int start = metadataRoot(app).length();
        int slash = object.lastIndexOf('/');
        if (!object.endsWith(JSON)
                || slash <= start
                || !LocalPaths.isPlain(object.substring(0, object.length() - JSON.length()))) {
            return Optional.empty();
        }
        return Optional.of(new Coordinates(
                app, object.substring(start, slash), object.substring(slash + 1, object.length() - JSON.length())));
    }

    /** The prefix of the results of goals that a branch has stored. */
    public static String goalResults(String app, String branch) {
        return contentRoot(app) + branch + GOALS;
    }

    /** The branch, if the object lies among the results of goals. */
    public static Optional<String> branchOfGoalResult(String app, String object) {
        int end = object.indexOf(GOALS, contentRoot(app).length());
        return end < 0
                ? Optional.empty()
                : Optional.of(object.substring(contentRoot(app).length(), end));
    }

    /** False for what only serves the results of goals. */
    public static boolean isGoalResult(String object) {
        int name = object.lastIndexOf('/') + 1;
        return object.startsWith(GOALS, name - GOALS.length()) && isDigest(object.substring(name));
    }

    /** Whether it can be the last segment of the name of a goal's result. */
    public static boolean isDigest(String text) {
        return DIGEST.matcher(text).matches();
    }

    public static boolean isStaged(String object) {
        return object.contains("/" + STAGING);
    }

    /** Whether the name is one that a single store writes once: a staged part, an archive of a version, or a layer. */
    public static boolean isWrittenOnce(String object) {
        return isStaged(object) || object.contains("/" + VERSION);
    }

    public String metadata() {
        return metadataRoot(app) + this + JSON;
    }

    /** Where the metadata of entries lies whose content is below ours, such as those of branch {@code a/b} for cache {@code b} of branch {@code a}. */
    public String nestedMetadata() {
        return metadataRoot(app) + this + "/";
    }

    public String content() {
        return contentRoot(app) + this + "/";
    }

    public String staging() {
        return content() + STAGING + "-";
    }

    /** A version's own archive. */
    public String archive(String version, String name, Compression compression) {
        return content() + VERSION + version + "-" + name.replace("%", "%25").replace("/", "%2F")
                + compression.extension();
    }

    /** A layer of a Maven repository. */
    public String layer(String id) {
        return content() + VERSION + id + ".layer";
    }

    /** The classic name of an archive, where the npm tool looks. */
    public String archive(String name, Compression compression) {
        return content() + name + compression.extension();
    }

    /** The prefix of an uncompressed content's files. */
    public String files(String name) {
        return content() + name + "/";
    }

    /** The prefix of an uncompressed content's index, and of its files whose names the store cannot take. */
    public String extras(String name) {
        return content() + OWN + "index/" + name + "/";
    }

    public String index(String name) {
        return extras(name) + "index.jsonl.gz";
    }

    @Override
    public String toString() {
        return branch + "/" + cacheName;
    }
}
