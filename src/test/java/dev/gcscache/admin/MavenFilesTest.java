package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MavenFilesTest {
    private static final String OTHER =
            "<extension><groupId>g</groupId><artifactId>other</artifactId><version>9</version></extension>";

    @TempDir
    Path top;

    private Path file(String name) throws IOException {
        return Files.createDirectories(top.resolve(".mvn")).resolve(name);
    }

    /** A second run must change nothing. */
    private void init(String bucketUrl) throws IOException {
        new MavenFiles(top, new RecordingReporter()).setUp("1.1.0", bucketUrl);
        Map<String, String> first = Trees.snapshot(top);
        new MavenFiles(top, new RecordingReporter()).setUp("1.1.0", bucketUrl);
        assertThat(Trees.snapshot(top)).isEqualTo(first);
    }

    private List<String> extensions() throws Exception {
        var all = javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file("extensions.xml").toFile())
                .getElementsByTagName("extension");
        return IntStream.range(0, all.getLength())
                .mapToObj(index -> all.item(index).getTextContent().replaceAll("\\s", ""))
                .toList();
    }

    @Test
    void writesBothFiles() throws Exception {
        init("gs://caches");
        assertThat(extensions()).containsExactly("dev.gcscachegcs-cache-maven-plugin1.1.0");
        assertThat(Files.readString(file("maven.config")))
                .isEqualTo("-Dgcs-cache.bucketUrl=gs://caches\n-Dgcs-cache.goals=on\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void keepsCommentsLineEndsAndTheEncoding(String charset) throws Exception {
        String start =
                "\uFEFF<extensions>\r\n  <!-- é <extension>gcs-cache-maven-plugin<version>0</version></extension></extensions> -->\r\n  "
                        + OTHER + "\r\n";
        Files.write(file("extensions.xml"), (start + "</extensions>").getBytes(charset));
        Files.writeString(file("maven.config"), "# -Dgcs-cache.goals=off\r\n-T2");
        init(null);
        assertThat(new String(Files.readAllBytes(file("extensions.xml")), charset))
                .startsWith(start)
                .doesNotContainPattern("[^\r]\n");
        assertThat(extensions()).containsExactly("gother9", "dev.gcscachegcs-cache-maven-plugin1.1.0");
        assertThat(Files.readString(file("maven.config")))
                .isEqualTo("# -Dgcs-cache.goals=off\r\n-T2\r\n-Dgcs-cache.goals=on\r\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<extensions/>",
                "<extensions><!-- none --></extensions>",
                "<extensions><extension><groupId>dev.gcscache</groupId><artifactId>gcs-cache-maven-plugin</artifactId><version>1.0.0</version></extension></extensions>"
            })
    void endsWithOneEntryOfThisVersion(String xml) throws Exception {
        Files.writeString(file("extensions.xml"), xml);
        Files.writeString(file("maven.config"), "-Dgcs-cache.bucketUrl=gs://old\n-Dgcs-cache.goals=verify\n");
        init("gs://new");
        assertThat(extensions()).containsExactly("dev.gcscachegcs-cache-maven-plugin1.1.0");
        assertThat(Files.readString(file("maven.config")))
                .isEqualTo("-Dgcs-cache.bucketUrl=gs://new\n-Dgcs-cache.goals=verify\n");
    }

    @Test
    void whatCannotBeExtendedIsToldAndNothingIsWritten() throws IOException {
        assertThatThrownBy(() -> init("/my caches")).hasMessageContaining("set GCS_CACHE_BUCKET_URL");
        Files.writeString(file("maven.config"), "\uFEFF-T2");
        assertThatThrownBy(() -> init(null)).hasMessageContaining("Save it as plain UTF-8");
        assertThat(file("extensions.xml")).doesNotExist();
    }

    @Test
    void theFlagsForWatchingAreAddedOnceAndNoneOfTheUsersIsChanged() throws IOException {
        Path file = Files.createDirectories(top.resolve(".mvn")).resolve("jvm.config");
        Files.writeString(file, "-Xmx1g\r\n-XX:-StartAttachListener");

        init(null);
        init(null);

        assertThat(Files.readString(file))
                .isEqualTo(
                        "-Xmx1g\r\n-XX:-StartAttachListener\r\n-Djdk.attach.allowAttachSelf=true\r\n-XX:+EnableDynamicAgentLoading\r\n");
    }
}
