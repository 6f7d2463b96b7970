package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that are not what their names say. Version 1.0.0 wrote a frozen entry in which the jar and pom of a are error pages, and 1.1.0 one in which the jar of a has a damaged class. */
class BrokenDownloadsTest extends RepositoryFixture {
    private static final String POISONED = "/format-2-repository-error-page.zip";
    private static final String DAMAGED = "/format-2-repository-damaged-class.zip";
    private static final String POM_OF_B = "org/b/1/b-1.pom";
    private static final byte[] PAGE = text("\n<!DOCTYPE html>\n<html><body>Try again later</body></html>");

    @Override
    CiMachine machine() throws IOException {
        return super.machine().checkingFormats();
    }

    private static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] cut(byte[] whole) {
        return Arrays.copyOf(whole, whole.length - 30);
    }

    /** One bit in the middle of the content differs. */
    private static byte[] damaged(byte[] archive) {
        archive[250] ^= 1;
        return archive;
    }

    @Test
    void aFileIsIntactOnlyIfEachMemberMatchesItsCrc() throws IOException {
        Path file = temp.resolve("a-1.jar");
        assertThat(FileFormats.isIntact(Files.write(file, jar()))).isTrue();
        assertThat(FileFormats.isIntact(Files.write(file, damaged(jar())))).isFalse();
    }

    @Test
    void anErrorPageIsNotStoredAndTheRestIs() throws IOException {
        CiMachine machine =
                machine().restore().download(A, PAGE).download(B, jar()).fail();
        assertThat(machine.warnings())
                .singleElement()
                .asString()
                .contains("a-1.jar, which cannot be opened", "check the mirror");
        assertThat(layerBytes()).isEqualTo(jar().length);
        assertThat(restored()).containsExactly(B);
    }

    @Test
    void anErrorPageDoesNotReplaceAGoodFile() throws IOException {
        machine().restore().download(A, jar()).store();
        machine().restore().download(A, PAGE).store();
        assertThat(machine().restore().path(A)).hasBinaryContent(jar());
    }

    @Test
    void aPoisonedEntryHealsInTheNextBuild() throws IOException {
        store.putAll(POISONED);
        CiMachine machine = machine().restore();
        assertThat(machine.files()).containsExactly(B, POM_OF_B);
        assertThat(machine.log()).contains("2 files had expired or arrived damaged");

        assertThat(machine.use(B, POM_OF_B).download(A, jar()).store().log())
                .contains("stored 1 file", "dropped 1 file");
        CiMachine next = machine().restore();
        assertThat(next.path(A)).hasBinaryContent(jar());
        assertThat(next.log()).doesNotContain("damaged");
    }

    @Test
    void aBranchHealsThoughItsFallbackStaysPoisoned() throws IOException {
        store.putAll(POISONED);
        CiMachine branch = machine().set("branch", "feature").restore();
        assertThat(branch.files()).containsExactly(B, POM_OF_B);
        branch.download(A, jar()).store();

        machine().set("branch", "feature").build(A, B);
        assertThat(machine().set("branch", "feature").restore().path(A)).hasBinaryContent(jar());
        assertThat(restored()).containsExactly(B, POM_OF_B);
    }

    @Test
    void aDamagedClassIsNotRestoredAndTheEntryIsUnpackedOnlyUntilItHasHealed() throws IOException {
        store.putAll(DAMAGED);
        CiMachine machine = machine().restore();
        assertThat(machine.files()).containsExactly(B);
        machine.download(A, jar()).store();

        CiMachine next = machine().build(A, B);
        assertThat(next.path(A)).hasBinaryContent(jar());
        assertThat(next.path(B)).hasBinaryContent(jar());
        assertThat(next.unpacked()).isEmpty();
    }

    @Test
    void aMachineThatHasTheFilesAlreadyDropsTheDamagedOne() throws IOException {
        store.putAll(DAMAGED);
        CiMachine machine = machine().write(A, damaged(jar())).write(B, jar()).build(A, B);
        assertThat(machine.warnings()).singleElement().asString().contains("a-1.jar, which cannot be opened");

        CiMachine next = machine().restore();
        assertThat(next.files()).containsExactly(B);
        assertThat(next.unpacked()).isEmpty();
    }

    @Test
    void aFileThatCannotShowDamageNeedsAChecksum() throws IOException {
        String bare = "org/a/1/a-1.exe";
        String summed = "org/b/1/b-1.exe";
        CiMachine machine = machine()
                .restore()
                .download(bare, noise(9))
                .download(summed, noise(9))
                .download(A, jar());
        Files.delete(machine.path(bare + ".sha1"));
        Files.delete(machine.path(A + ".sha1"));
        machine.store();
        assertThat(restored()).containsExactly(A, summed);
    }

    @Test
    void aRestoredFileEntersNoOtherBranchThoughItsRepositoryIsNoted() throws IOException {
        machine()
                .set("branch", "feature")
                .origin("vendor")
                .restore()
                .download(A, jar())
                .store();
        CiMachine shared = machine().set("branch", "feature").restore();
        assertThat(MavenNotes.sourcesOf(shared.path(A))).contains("vendor");

        shared.set("branch", "main").restore().useCopies(A, Stream.of(A)).store();
        assertThat(restored()).isEmpty();
    }

    static Stream<Arguments> files() throws IOException {
        String unusual = """
                <?xml version="1.0" encoding="UTF-8"?>
                <!-- it's <free> --><!DOCTYPE project [<!ENTITY a "b">]>
                <project a="1 > 0" b='/'><name>J&oslash;rn Müller</name><x/><y ><![CDATA[<p>]]></y
                ></project>
                <!-- end -->
                """;
        return Stream.of(
                arguments("a.jar", jar(), true),
                arguments("a.jar", text("#!/bin/sh\n"), false),
                arguments("a.jar", cut(jar()), false),
                arguments("a.jar", damaged(jar()), false),
                arguments("a.tgz", damaged(gzip()), false),
                arguments("a.jar", new byte[0], false),
                arguments("a.WAR", text("{\"errors\": []}"), false),
                arguments("a.tar.gz", gzip(), true),
                arguments("a.tar.gz", cut(gzip()), false),
                arguments("a.tgz", PAGE, false),
                arguments("a.tar.xz", new byte[] {(byte) 0xfd, '7', 'z', 'X', 'Z', 0}, true),
                arguments("a.tar.bz2", text("Forbidden"), false),
                arguments("a.exe", noise(100), true),
                arguments("a.exe", PAGE, false),
                arguments("a.html", PAGE, true),
                arguments("a.pom", unusual.getBytes(ISO_8859_1), true),
                arguments("a.pom", unusual.getBytes(UTF_16), true),
                arguments("a.pom", text("\uFEFF<project/>"), true),
                arguments("a.pom", PAGE, false),
                arguments("a.pom", new byte[0], false),
                arguments("a.pom", text("<Error><Code>SlowDown</Code></Error>"), false),
                arguments("a.pom", text("<project><name>a</name>"), false),
                arguments("a.pom", text("<project><name a=\">"), false),
                arguments("a.pom", text("<project><name></project>"), false),
                arguments("a.pom", text("<project></project><"), false),
                arguments("a.pom", text("<project/><project/>"), false),
                arguments("a.pom", text("Bad gateway <project/>"), false),
                arguments("maven-metadata-central.xml", text("<metadata></metadata>"), true),
                arguments("maven-metadata-central.xml", text("<Error/>"), false));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("files")
    void aFileOpensOnlyIfItIsWhatItsNameSays(String name, byte[] content, boolean opens) throws IOException {
        Path file = Files.write(temp.resolve("file"), content);
        assertThat(FileFormats.opens(new RemoteFile("org/a/" + name, "central"), file, true))
                .isEqualTo(opens);
    }
}
