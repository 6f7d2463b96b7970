package dev.gcscache.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where entries are kept: the {@code bucketUrl} parameter. */
public sealed interface Location {

    /** The address of an object, or of the store itself for the empty name. */
    String url(String name);

    /** A Cloud Storage bucket. The prefix is empty or ends in a slash. */
    record Bucket(String bucket, String prefix) implements Location {
        @Override
        public String url(String name) {
            return "gs://" + bucket + "/" + prefix + name;
        }
    }

    /** A local folder with the layout of a bucket. */
    record Folder(Path path) implements Location {
        @Override
        public String url(String name) {
            return FileNames.toText(path) + "/" + name;
        }
    }

    static Location parse(String value, Path base, Path userHome) {
        String lower = value.toLowerCase(Locale.ROOT);
        if (lower.startsWith("gs://")) {
            return bucket(value);
        } else if (lower.matches("[\"']+(gs|file):.*")) {
            throw ConfigException.invalid(
                    "bucketUrl",
                    Text.withoutUrlSecrets(value),
                    "starts with a quote that does not enclose the whole value. Remove the quotes.");
        } else if (lower.startsWith("file:")) {
            return new Folder(LocalPaths.resolve("bucketUrl", pathOfFileUrl(value), base, userHome));
        } else if (lower.matches("[a-z][a-z0-9+.-]+:.*")
                || lower.matches("(storage|console)\\.[a-z.]*google(apis)?\\.com/.*")) {
            throw ConfigException.invalid(
                    "bucketUrl",
                    Text.withoutUrlSecrets(value).replaceFirst("\\?.+", "?..."),
                    "is not a gs:// URL or a folder. Write " + spelling(value) + ".");
        }
        Path path = LocalPaths.resolve("bucketUrl", value, base, userHome);
        if (!value.matches("([./~\\\\]|[A-Za-z]:).*") && !Files.isDirectory(path)) {
            throw ConfigException.invalid(
                    "bucketUrl", value, "could be a bucket or a folder. Write gs://" + value + " or ./" + value + ".");
        }
        return new Folder(path);
    }

    private static Bucket bucket(String value) {
        String rest = value.substring("gs://".length());
        int slash = rest.indexOf('/');
        String bucket = slash < 0 ? rest : rest.substring(0, slash);
        if (!bucket.matches("[a-z0-9][a-z0-9._-]{1,220}[a-z0-9]")) {
            throw ConfigException.invalid(
                    "bucketUrl",
                    Text.withoutUrlSecrets(value),
                    "has no valid bucket name. Write gs://bucket or gs://bucket/prefix;"
                            + " a bucket's name has 3 or more lower-case letters, digits, dots, dashes or underscores.");
        }
        String prefix = slash < 0 ? "" : Text.stripSlashes(rest.substring(slash));
        return new Bucket(bucket, prefix.isEmpty() ? "" : ObjectNames.check("bucketUrl's prefix", prefix) + "/");
    }

    private static String pathOfFileUrl(String value) {
        String path = value.substring("file:".length()).replaceFirst("(?i)^//(localhost)?(?=/|[a-z]:)", "");
        if (path.startsWith("//") || path.isEmpty()) {
            throw ConfigException.invalid("bucketUrl", value, "names no local folder. Write file:///path/to/folder.");
        }
        try {
            return URLDecoder.decode(path.replace("+", "%2B"), UTF_8).replaceFirst("^/(?=[A-Za-z]:)", "");
        } catch (IllegalArgumentException e) {
            throw ConfigException.invalid("bucketUrl", value, "has a stray %. Write it as %25, or give a plain path.");
        }
    }

    /** The gs:// spelling of the addresses that people copy from a browser. */
    private static String spelling(String value) {
        String address = value.replaceFirst("[?;#].*", "").replaceFirst("(?i)^https?://", "");
        List<String> forms = List.of(
                "console\\.cloud\\.google\\.com/storage/browser/(?:_details/)?(.+)",
                "(?:storage|www)\\.googleapis\\.com/storage/v1/b/([^/]+).*",
                "storage\\.(?:googleapis|cloud\\.google)\\.com/(.+)",
                "([^/]+)\\.storage\\.googleapis\\.com(/.*)?",
                "(?i)gc?s:/*(.+)");
        for (String form : forms) {
            Matcher matcher = Pattern.compile(form).matcher(address);
            if (matcher.matches()) {
                String path = matcher.groupCount() > 1 ? Objects.toString(matcher.group(2), "") : "";
                return "gs://" + Text.stripSlashes(matcher.group(1) + path);
            }
        }
        return "gs://bucket, gs://bucket/prefix or a folder's path";
    }
}
