package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A repository's entry must open in every later release. The zips are never made again, and the first has two layers. */
class FrozenRepositoryTest extends RepositoryFixture {
    @Test
    void itRestoresWholeAndCanBeAddedTo() throws IOException {
        store.putAll("/format-2-repository.zip");
        CiMachine machine = machine().restore();
        assertThat(machine.files()).containsExactly(A, VERSIONS, B);
        assertThat(machine.path(A)).hasBinaryContent(noise(3000));
        assertThat(machine.path(B)).hasContent(B);
        assertThat(machine.path(VERSIONS)).hasContent("<metadata/>");

        machine.use(A, B, C).store();
        assertThat(restored()).contains(A, B, C);
    }

    @Test
    void anEntryWithHashesOfUrlsAndAPluginsFileRestores() throws IOException {
        store.putAll("/format-2-repository-origins.zip");
        CiMachine machine = machine().checkingFormats().mirror("nexus").restore();
        assertThat(machine.files())
                .containsExactly(
                        "org/a/1/a-1.jar",
                        "org/a/maven-metadata-company.xml",
                        "org/a/maven-metadata-nexus.xml",
                        "org/tool/1/tool-1.tar.gz");
        assertThat(machine.path("org/a/maven-metadata-nexus.xml")).hasContent("<metadata/>");
        assertThat(machine.warnings()).isEmpty();
    }

    @Test
    void anEntryWithMarksOfChecksRestoresWithoutUnpacking() throws IOException {
        store.putAll("/format-2-repository-checked.zip");
        CiMachine machine = machine().checkingFormats().restore();
        assertThat(machine.path(A)).hasBinaryContent(jar());
        assertThat(machine.unpacked()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void itReadsAsAnEditorSavesIt(String encoding) throws IOException {
        store.putAll("/format-2-repository.zip");
        String text = new String(store.get(MAIN.metadata()), UTF_8);
        store.put(MAIN.metadata(), ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(encoding));
        assertThat(restored()).containsExactly(A, VERSIONS, B);
    }
}
