package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.Overwrite;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpToDateTest extends TwoMachines {
    private static final String METADATA = "shop/metadata/main/deps.json";

    private void storeAndLoad(String checksum) throws IOException {
        setOnBoth("checksumValue", checksum);
        Trees.sample(writer.path("out"), "1");
        writer.store();
        reader.load();
        store.server().clearRequests();
    }

    private void assertLoad(String outcome) {
        reader.load();
        assertThat(reader.log().text()).startsWith("[INFO] deps: " + outcome);
    }

    /** File times move in steps of some milliseconds, and a change within the restore's own step cannot show. */
    private void awaitNextFileTime() throws IOException {
        Path probe = Files.writeString(temp.resolve("probe"), "x");
        FileTime first = Files.getLastModifiedTime(probe);
        while (Files.getLastModifiedTime(probe).equals(first)) {
            Files.writeString(probe, "x");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void makesNoRequestAfterARestoreOrAStore(String compression) throws IOException {
        writer.set("compression", compression);
        storeAndLoad("v1");

        for (Workspace machine : List.of(reader, writer)) {
            assertThat(machine.load()).isEqualTo(new ResultProperties("deps", true, "v1", "main"));
            assertThat(machine.log().text()).contains("hit, up to date, 6 files");
            assertThat(machine.set("directories").load().hit()).isTrue();
            assertThat(machine.set("directories", "out")
                            .set("cacheableCommand", "exit 1")
                            .cached()
                            .hit())
                    .isTrue();
        }
        assertThat(store.server().requests()).isEmpty();
    }

    /** Loads in a JVM that has done nothing else. */
    static final class Load {
        public static void main(String[] arguments) throws IOException {
            Workspace machine = new Workspace(Path.of(arguments[0]))
                    .set("endpoint", arguments[1])
                    .set("bucketUrl", "gs://cache")
                    .set("directories", "out")
                    .set("checksumValue", "v1");
            machine.load();
            System.out.println(machine.log().text());
        }
    }

    @Test
    void loadsNoClassOfTheClient() throws Exception {
        storeAndLoad("v1");

        String output = new ChildJvm(temp)
                .option("-verbose:class")
                .run(
                        Load.class,
                        reader.module().getParent().toString(),
                        store.server().endpoint());

        assertThat(output).contains("hit, up to date", " " + Loader.class.getName() + " ");
        assertThat(output.lines())
                .filteredOn(line -> line.matches(".* (com\\.google|com\\.fasterxml|javax\\.net)\\..*"))
                .isEmpty();
    }

    private static Named<IoConsumer<Path>> change(String name, IoConsumer<Path> change) {
        return Named.of(name, change);
    }

    static Stream<Named<IoConsumer<Path>>> changes() {
        return Stream.of(
                change("deleted", out -> Files.delete(out.resolve("zero"))),
                change("deleted directory", out -> Files.delete(out.resolve("empty"))),
                change("all gone", out -> Files.move(out, out.resolveSibling("moved"))),
                change("added", out -> Files.createFile(out.resolve("new"))),
                change("renamed", out -> Files.move(out.resolve("zero"), out.resolve("null"))),
                change("edited", out -> Files.writeString(out.resolve("lib/deep/index.js"), "edited")),
                change("edited with the same size and time", out -> {
                    Path file = out.resolve("lib/deep/index.js");
                    FileTime time = Files.getLastModifiedTime(file);
                    Files.setLastModifiedTime(Files.writeString(file, "version X"), time);
                }),
                change(
                        "other mode",
                        out -> Files.setPosixFilePermissions(
                                out.resolve("run.sh"), PosixFilePermissions.fromString("rw-------"))),
                change("other link", out -> {
                    Files.delete(out.resolve("link"));
                    Files.createSymbolicLink(out.resolve("link"), Path.of("zero"));
                }));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void aChangeIsNoticedAndUndone(IoConsumer<Path> change) throws IOException {
        storeAndLoad("v1");
        Workspace pristine = store.machine().set("checksumValue", "v1");
        pristine.load();
        awaitNextFileTime();

        for (Workspace machine : List.of(reader, writer)) {
            change.accept(machine.path("out"));
            Overwrite overwrite = Overwrite.of(machine.path("out"));
            machine.load();
            assertThat(machine.log().text()).contains("hit, restored");
            overwrite.assertRestored(pristine.path("out"));
        }
        assertLoad("hit, up to date");
    }

    @ParameterizedTest
    @CsvSource({
        "checksumValue,v2,'miss, the entry has another checksum'",
        "branch,next,'miss, no entry'",
        "app,other,'miss, no entry'",
        "bucketUrl,gs://cache/other,'miss, no entry'",
        "directories,out:elsewhere,'hit, restored'",
        "excludes,**/*.log,'miss, the entry was stored with other includes or excludes'",
        "restoreMode,merge,'hit, up to date'"
    })
    void theRecordHoldsOnlyForTheSameQuestion(String parameter, String value, String outcome) throws IOException {
        storeAndLoad("v1");
        reader.set(parameter, value);

        assertLoad(outcome);
    }

    @Test
    void aMergedDirectoryIsNotUpToDateForReplace() throws IOException {
        reader.write("out/local", "mine").set("restoreMode", "merge");
        storeAndLoad("v1");
        assertLoad("hit, up to date");

        reader.set("restoreMode", "replace");

        assertLoad("hit, restored");
        assertThat(reader.path("out/local")).doesNotExist();
    }

    @Test
    void aChangeToAnExcludedFileDoesNotCount() throws IOException {
        setOnBoth("excludes", ".cache");
        storeAndLoad("v1");

        reader.write("out/.cache/new", "local");

        assertLoad("hit, up to date");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "50, 0", "100, 0", "100, 25", "100, 50", "100, 75", "100, 99"})
    void aDamagedRecordCostsOnlyARestore(int percentKept, int percentFlipped) throws IOException {
        storeAndLoad("v1");
        Path records = reader.home().resolve("records");
        Path record = records.resolve(files(records).get(0));
        byte[] bytes = Files.readAllBytes(record);
        bytes[bytes.length * percentFlipped / 100] ^= 1;
        Files.write(record, Arrays.copyOf(bytes, bytes.length * percentKept / 100));

        assertLoad("hit, restored");
        assertLoad("hit, up to date");
    }

    @Test
    void aRecordThatCannotBeWrittenCostsOnlyARestore() throws IOException {
        write(reader.home(), "records");
        storeAndLoad("v1");

        assertLoad("hit, restored");
        assertThat(reader.log().warnings()).isEmpty();
    }

    @Test
    void withoutAChecksumOneConditionalRequestAsks() throws IOException {
        storeAndLoad(null);

        assertLoad("hit, up to date");

        assertThat(store.server().requests()).singleElement().satisfies(request -> {
            assertThat(request.object()).isEqualTo(METADATA);
            assertThat(request.status()).isEqualTo(304);
        });
        store.bucket().remove(METADATA);
        assertLoad("miss, no entry");
    }

    @Test
    void onlyTheDirectoryThatChangedIsDownloaded() throws IOException {
        setOnBoth("directories", "out", "docs");
        writer.write("docs/a", "old");
        storeAndLoad(null);
        writer.write("docs/a", "newer").store();
        store.server().clearRequests();

        assertLoad("hit, restored 7 files");

        assertThat(downloads()).containsExactly(METADATA, store.archives("main").get(1));
        assertThat(reader.path("docs/a")).hasContent("newer");
    }

    @Test
    void aNewChecksumForTheSameContentDownloadsOnlyMetadata() throws IOException {
        storeAndLoad("v1");
        setOnBoth("checksumValue", "v2");
        writer.store();
        store.server().clearRequests();

        assertLoad("hit, up to date");

        assertThat(downloads()).containsExactly(METADATA);
    }

    @ParameterizedTest
    @CsvSource({"v1,'hit, up to date'", ",'miss, Maven is offline'"})
    void offlineOnlyAChecksumCanTell(String checksum, String outcome) throws IOException {
        storeAndLoad(checksum);
        reader.offline(true);

        assertLoad(outcome);
        Files.delete(reader.path("out/zero"));
        assertLoad("miss, Maven is offline");
        reader.store();

        assertThat(reader.log().text()).contains("not stored, because Maven is offline");
        assertThat(store.server().requests()).isEmpty();
    }

    @Test
    void aFolderWorksOffline() throws IOException {
        writer.on(temp.resolve("folder")).offline(true);
        reader.on(temp.resolve("folder")).offline(true);
        storeAndLoad(null);
        assertLoad("hit, up to date");

        writer.write("out/new", "new").store();

        assertLoad("hit, restored 7 files");
    }
}
