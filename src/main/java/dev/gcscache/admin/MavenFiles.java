package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds the plugin to the files in .mvn, and leaves every other byte of them as it is. */
public record MavenFiles(Path top, Reporter reporter) {
    /** With these, the JVM of Maven attaches the agent quickly and without a warning. */
    public static final List<String> JVM_FLAGS =
            List.of("-Djdk.attach.allowAttachSelf=true", "-XX:+EnableDynamicAgentLoading", "-XX:+StartAttachListener");

    private static final String ARTIFACT = "gcs-cache-maven-plugin";
    private static final String EXTENSION = """
              <extension>
                <groupId>dev.gcscache</groupId>
                <artifactId>%s</artifactId>
                <version>%s</version>
              </extension>
            """;

    /** Writes no file unless all can be extended. {@code bucketUrl} is null to keep the one that is there. */
    public void setUp(String version, @Nullable String bucketUrl) {
        if (bucketUrl != null && !bucketUrl.matches("[!-~&&[^\"'\\\\$]]+")) {
            throw ConfigException.invalid(
                    "bucketUrl",
                    bucketUrl,
                    "has a character that not every Maven reads from maven.config. Run init without it, and set GCS_CACHE_BUCKET_URL.");
        }
        TextFile extensions = TextFile.read(top.resolve(".mvn").resolve("extensions.xml"));
        TextFile config = TextFile.read(top.resolve(".mvn").resolve("maven.config"));
        TextFile jvm = TextFile.read(top.resolve(".mvn").resolve("jvm.config"));
        String xml = withExtension(extensions, version);
        String flags = withFlags(jvm);
        String options = withOptions(config, bucketUrl);
        extensions.replace(xml, reporter);
        config.replace(options, reporter);
        jvm.replace(flags, reporter);
    }

    public boolean namesExtension(String artifactId) {
        return withoutComments(TextFile.read(top.resolve(".mvn").resolve("extensions.xml")).text)
                .contains(artifactId);
    }

    /** Every other character keeps its place. */
    private static String withoutComments(String xml) {
        return Pattern.compile("(?s)<!--.*?-->")
                .matcher(xml)
                .replaceAll(comment -> " ".repeat(comment.group().length()));
    }

    private static String withExtension(TextFile file, String version) {
        String xml = file.text.isBlank() ? file.lines("<extensions>\n</extensions>\n") : file.text;
        String plain = withoutComments(xml);
        for (MatchResult extension : Pattern.compile("(?s)<extension\\s*>.*?</extension\\s*>")
                .matcher(plain)
                .results()
                .toList()) {
            Matcher old = Pattern.compile("<version>\\s*([^<\\s]*)")
                    .matcher(plain)
                    .region(extension.start(), extension.end());
            if (extension.group().contains(ARTIFACT) && old.find()) {
                return old.group(1).contains("${")
                        ? xml
                        : xml.substring(0, old.start(1)) + version + xml.substring(old.end(1));
            }
        }
        String added = file.lines(EXTENSION.formatted(ARTIFACT, version));
        Matcher end = Pattern.compile("[ \\t]*</extensions\\s*>").matcher(plain);
        Matcher empty = Pattern.compile("<extensions\\b[^>]*(/)>").matcher(plain);
        if (end.find()) {
            int at = plain.indexOf("</", end.start());
            String before = xml.substring(0, at).replaceFirst("[ \\t]+\\z", "");
            return before + (before.endsWith("\n") ? "" : file.lines("\n")) + added + xml.substring(at);
        } else if (empty.find()) {
            return xml.substring(0, empty.start(1)) + file.lines(">\n") + added + "</extensions>"
                    + xml.substring(empty.end());
        }
        throw new ConfigException(
                file.path + " has no element <extensions>. Correct it or delete it, and run init again.");
    }

    /** One option on each line, without quotes or comments, is the form that every Maven reads. */
    private static String withOptions(TextFile file, @Nullable String bucketUrl) {
        String text = plain(file);
        Matcher url = option("bucketUrl").matcher(text);
        if (bucketUrl != null) {
            text = url.find()
                    ? text.substring(0, url.end(1)) + "=" + bucketUrl + text.substring(url.end())
                    : added(file, text, "-Dgcs-cache.bucketUrl=" + bucketUrl);
        }
        return option("goals").matcher(text).find() ? text : added(file, text, "-Dgcs-cache.goals=on");
    }

    /** A flag that is there stays as it is. */
    private static String withFlags(TextFile file) {
        String text = plain(file);
        for (String flag : JVM_FLAGS) {
            text = text.contains(flag.replaceAll("^-(D|XX:\\+)|=.*", "")) ? text : added(file, text, flag);
        }
        return text;
    }

    private static String plain(TextFile file) {
        if (!file.charset.equals(ISO_8859_1) || file.text.startsWith("\u00ef\u00bb\u00bf")) {
            throw new ConfigException(
                    file.path
                            + " starts with a byte-order mark, which Maven takes for a part of its first option. Save it as plain UTF-8, and run init again.");
        }
        return file.text;
    }

    private static Pattern option(String name) {
        return Pattern.compile("(?m)^(?![ \\t]*#).*?(gcs-cache\\." + name + ")(?:=\\S*|(?!\\S))");
    }

    private static String added(TextFile file, String text, String option) {
        return text + file.lines((text.isEmpty() || text.endsWith("\n") ? "" : "\n") + option + "\n");
    }

    /** Unless it is in UTF-16, each byte is a character. */
    private record TextFile(Path path, Charset charset, String text) {
        static TextFile read(Path path) {
            try {
                byte[] bytes = Files.exists(path) ? Files.readAllBytes(path) : new byte[0];
                String start = new String(bytes, 0, Math.min(2, bytes.length), ISO_8859_1);
                Charset charset = start.matches("\u00ff\u00fe|.\0")
                        ? StandardCharsets.UTF_16LE
                        : start.matches("\u00fe\u00ff|\0.") ? StandardCharsets.UTF_16BE : ISO_8859_1;
                return new TextFile(path, charset, new String(bytes, charset));
            } catch (IOException e) {
                throw CacheException.local("read " + path, e);
            }
        }

        /** With the line ends of this file. */
        String lines(String added) {
            return text.contains("\r\n") ? added.replace("\n", "\r\n") : added;
        }

        void replace(String changed, Reporter reporter) {
            try {
                if (!changed.equals(text)) {
                    Files.createDirectories(requireNonNull(path.getParent()));
                    Files.write(path, changed.getBytes(charset));
                }
                reporter.info(".mvn/" + path.getFileName()
                        + (changed.equals(text)
                                ? " is set up already."
                                : text.isEmpty() ? " is new." : " is extended."));
            } catch (IOException e) {
                throw CacheException.local("write " + path, e);
            }
        }
    }
}
