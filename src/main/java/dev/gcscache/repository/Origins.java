package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.text.Hashes;
import java.security.MessageDigest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The names under which an entry notes where a file came from. From 3.10 on, Maven names the folders of a split local
 * repository after the SHA-1 of a URL. A restore runs before the poms that hold those URLs are read, so the entry has it.
 */
public final class Origins {
    /** No repository gave the file: a plugin wrote it. */
    public static final String PLUGIN = "(plugin)";

    private static final Pattern WITH_URL = Pattern.compile("(.+)-([0-9a-f]{40})");

    private Origins() {}

    public static String of(String id, String url) {
        return id + "-" + hash(url);
    }

    public static String hash(String url) {
        MessageDigest sha1 = Hashes.digest("SHA-1");
        sha1.update(url.getBytes(UTF_8));
        return Hashes.hex(sha1);
    }

    public static String idOf(String origin) {
        Matcher parts = WITH_URL.matcher(origin);
        return parts.matches() ? parts.group(1) : origin;
    }

    /** Null where the origin is a plain id. */
    public static @Nullable String urlHashOf(String origin) {
        Matcher parts = WITH_URL.matcher(origin);
        return parts.matches() ? parts.group(2) : null;
    }
}
