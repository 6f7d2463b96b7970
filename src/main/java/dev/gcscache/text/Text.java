package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Text from outside: decoding it, and making it safe to show. */
public final class Text {
    private Text() {}

    /** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Only for text that starts in ASCII. */
    public static String decode(byte[] bytes) {
        String text = new String(bytes, bytes.length < 2 ? UTF_8 : charsetOf(bytes[0] & 0xff, bytes[1] & 0xff));
        return text.startsWith("\uFEFF") ? text.replaceFirst("\uFEFF+", "") : text;
    }

    private static Charset charsetOf(int first, int second) {
        if ((first == 0xff && second == 0xfe) || second == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return (first == 0xfe && second == 0xff) || first == 0 ? StandardCharsets.UTF_16BE : UTF_8;
    }

    /** Escapes control characters, so that a name cannot start a log line of its own or steer a terminal. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            if (Character.isISOControl(c)
                    || c == 0x2028
                    || c == 0x2029
                    || Character.getType(c) == Character.SURROGATE) {
                out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            } else {
                out.appendCodePoint(c);
            }
        });
        return out.toString();
    }

    /** A stored name in quotes, cut to a length that a message can carry. */
    public static String quote(String text) {
        return "'" + printable(shorten(text, 200)) + "'";
    }

    public static String shorten(String text, int length) {
        return text.length() > length ? text.substring(0, length) + "..." : text;
    }

    /** Cuts the query and the user information from every URL: signed URLs and upload sessions are credentials. */
    public static String withoutUrlSecrets(String text) {
        if (!text.contains("://")) {
            return text;
        }
        // People do not encode the @ or ? in a password; digits before a ? are a port.
        return text.replaceAll("://(?:[^\\s/?:\\[]*:(?!\\d+\\?)[^\\s/]*|[^\\s/?]*)@", "://")
                .replaceAll("(?i)(https?://[^\\s?'\"]*)\\?[^\\s'\"]+", "$1?...");
    }

    /** The text without its surrounding spaces, or null if nothing else is there. */
    public static @Nullable String stripToNull(@Nullable String text) {
        return text == null || text.isBlank() ? null : text.strip();
    }

    public static String lower(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }

    public static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
            parts.add(text.substring(start, end));
            start = end + 1;
        }
        parts.add(text.substring(start));
        return parts;
    }

    public static String stripSlashes(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == '/') {
            start++;
        }
        while (end > start && text.charAt(end - 1) == '/') {
            end--;
        }
        return text.substring(start, end);
    }
}
