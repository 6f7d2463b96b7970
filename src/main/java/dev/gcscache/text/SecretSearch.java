package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** Finds and masks secrets in a stream of any length. It takes each byte for a character, and serves one thread. */
public final class SecretSearch {
    /** A secret up to this length is seen whole, wherever it lies. */
    private static final int LONGEST = 4096;

    private static final int ARCHIVE_DEPTH = 3;

    private final List<String> labels = new ArrayList<>();
    private final Matcher matcher;
    private final byte[] buffer = new byte[16 * LONGEST];

    /** The pairs of bytes with which a secret can start. Trying the pattern everywhere would take twenty times as long. */
    private final BitSet starts = new BitSet();

    /** What counts as a secret by its form alone. Each pattern has one group, which is the secret. */
    public enum Forms {
        NONE,
        /** What only a service issues. Tests make up their own JSON web tokens and private keys. */
        TOKENS("(?!eyJ)" + Secrets.ISSUED_TOKEN),
        /** For text in which a wrong guess costs only a mask. None of these reaches into the markup of XML. */
        ALL(
                Secrets.ISSUED_TOKEN,
                "PRIVATE KEY-----([\\w\\s+/=\\\\]{32,}+)",
                "://[^/\\s:@\"<]*+:([^/\\s@\"<]++)@",
                "(?i:bearer|authorization\\W{1,4}basic) ([\\w.~+/=-]{16,}+)",
                "(?i:password|secret|token)=([^\\s&\"'<>\\]]{8,}+)");

        @SuppressWarnings("ImmutableEnumChecker") // List.of is.
        private final List<String> patterns;

        Forms(String... patterns) {
            this.patterns = List.of(patterns);
        }
    }

    /** {@code known} has, for each value, what a message calls it. */
    public SecretSearch(Map<String, String> known, Forms forms) {
        List<String> patterns = new ArrayList<>();
        known.entrySet().stream()
                .sorted(Comparator.comparing(secret -> -secret.getKey().length()))
                .forEach(secret -> {
                    patterns.add(spellings(secret.getKey()));
                    labels.add(secret.getValue());
                });
        patterns.addAll(forms.patterns);
        forms.patterns.forEach(form -> labels.add("what looks like a token"));
        matcher = Pattern.compile(patterns.isEmpty() ? "(?!)" : String.join("|", patterns))
                .matcher("")
                .useTransparentBounds(true);
        for (char first = 0; first < 256; first++) {
            int seconds = mayStartWith(String.valueOf(first)) ? 256 : 0;
            for (char second = 0; second < seconds; second++) {
                starts.set(first << 8 | second, mayStartWith("" + first + second));
            }
        }
    }

    /** As it is, or escaped for a URL, XML, JSON or a file of properties. A short value counts only as a word of its own. */
    private static String spellings(String value) {
        String group = new String(value.getBytes(UTF_8), ISO_8859_1)
                .chars()
                .mapToObj(letter -> letter < 128 && Character.isLetterOrDigit(letter)
                        ? Character.toString(letter)
                        : "(?:\\\\?\\x%1$02x|(?i:%%%1$02x)|&#?\\w{2,4};)".formatted(letter))
                .collect(Collectors.joining("", "(", ")"));
        return value.length() < Secrets.CERTAIN_LENGTH ? "(?<!\\p{Alnum})" + group + "(?!\\p{Alnum})" : group;
    }

    private boolean mayStartWith(String start) {
        return matcher.reset(start).lookingAt() || matcher.hitEnd();
    }

    /** Whether there is nothing to look for. */
    public boolean isEmpty() {
        return labels.isEmpty();
    }

    /** What the first secret is called. It looks into zip and gzip too. */
    public Optional<String> firstIn(InputStream in) throws IOException {
        return firstIn(in, ARCHIVE_DEPTH);
    }

    private Optional<String> firstIn(InputStream source, int depth) throws IOException {
        // The archive around it stays open.
        InputStream in = new BufferedInputStream(source, 512) {
            @Override
            public void close() {}
        };
        in.mark(4);
        String magic = depth == 0 ? "" : new String(in.readNBytes(4), ISO_8859_1);
        in.reset();
        try {
            if (magic.startsWith("\37\213\10")) {
                try (InputStream plain = new GZIPInputStream(in, LONGEST)) {
                    return firstIn(plain, depth - 1);
                }
            } else if (magic.equals("PK\3\4")) {
                try (ZipInputStream zip = new ZipInputStream(in, ISO_8859_1)) {
                    Optional<String> found = Optional.empty();
                    while (found.isEmpty() && zip.getNextEntry() != null) {
                        found = firstIn(zip, depth - 1);
                    }
                    return found;
                }
            }
        } catch (ZipException | EOFException | IllegalArgumentException broken) {
            // Tests leave broken archives, of which the rest is searched as it is.
        }
        return mask(in, OutputStream.nullOutputStream());
    }

    public Optional<String> firstIn(String text) throws IOException {
        return firstIn(new ByteArrayInputStream(text.getBytes(UTF_8)), 0);
    }

    public String maskedIn(String text) throws IOException {
        ByteArrayOutputStream masked = new ByteArrayOutputStream();
        return mask(new ByteArrayInputStream(text.getBytes(UTF_8)), masked).isEmpty() ? text : masked.toString(UTF_8);
    }

    /** Copies the stream with stars in the place of each secret, and returns what the first one is called. */
    public Optional<String> mask(InputStream in, OutputStream out) throws IOException {
        int first = 0;
        int from = 0;
        int size = 0;
        while (true) {
            size += in.readNBytes(buffer, size, buffer.length - size);
            int end = size < buffer.length ? size : size - LONGEST;
            matcher.reset(new String(buffer, 0, size, ISO_8859_1));
            for (int at = from; at < Math.min(end, size - 1); at++) {
                if (starts.get((buffer[at] & 255) << 8 | (buffer[at + 1] & 255))
                        && matcher.region(at, size).lookingAt()) {
                    int group = 1;
                    while (matcher.start(group) < 0) {
                        group++;
                    }
                    first = first == 0 ? group : first;
                    Arrays.fill(buffer, matcher.start(group), matcher.end(group), (byte) '*');
                }
            }
            out.write(buffer, from, end - from);
            if (end == size) {
                return first == 0 ? Optional.empty() : Optional.of(labels.get(first - 1));
            }
            // One byte that has been written stays, since it tells whether the next one starts a word.
            from = 1;
            size = LONGEST + from;
            System.arraycopy(buffer, end - from, buffer, 0, size);
        }
    }
}
