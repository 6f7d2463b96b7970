package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.RequestRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The local Maven repository as a cached directory. */
class RepositoryTest extends TwoMachines {
    private static final String JAR = "org/lib/1/lib-1.jar";
    private static final String MORE = "org/lib/2/lib-2.jar";

    /** Each jar holds the text, and each other file is that text. */
    private static void put(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        if (!file.toString().endsWith(".jar")) {
            Files.writeString(file, text);
            return;
        }
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(file))) {
            jar.setLevel(0);
            ZipEntry member = new ZipEntry("A.class");
            member.setTime(0);
            jar.putNextEntry(member);
            jar.write(text.getBytes(UTF_8));
        }
    }

    private static void download(Path repository, String... names) throws IOException {
        for (String name : names) {
            put(repository.resolve(name), name);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"~/.m2/repository", "~/.m2"})
    void aJarWithADamagedClassIsLeftOut(String directory) throws IOException {
        cache(directory);
        download(writer.repository(), JAR, MORE);
        Path jar = writer.repository().resolve(JAR);
        Files.writeString(jar, Files.readString(jar, ISO_8859_1).replace("lib-1", "lib-!"), ISO_8859_1);

        writer.store();
        reader.load();

        assertThat(writer.log().warnings()).singleElement().asString().contains(JAR, "is damaged");
        assertThat(files(reader.repository())).containsExactly(MORE);
    }

    @Test
    void soIsOneThatAnotherToolHasStored() throws IOException {
        cache("repository:~/.m2/repository");
        download(writer.path("plain"), MORE);
        write(writer.path("plain"), JAR);
        writer.set("directories", "repository:plain").store();
        store.put("shop/metadata/main/deps.json", "{\"checksum\": \"v1\", \"compressed\": true}".getBytes(UTF_8));

        assertThat(reader.load().hit()).isTrue();
        assertThat(files(reader.repository())).containsExactly(MORE);
    }

    private void cache(String directory) {
        setOnBoth("directories", directory);
        setOnBoth("checksumValue", "v1");
    }

    @ParameterizedTest
    @CsvSource({"~/.m2/repository,gzip", "~/.m2/repository,none", "~/.m2,gzip", "~,gzip"})
    void leavesOutSnapshotsOwnArtifactsAndFailedDownloads(String directory, String compression) throws IOException {
        cache(directory);
        String[] wanted = {
            JAR,
            JAR + ".sha1",
            "org/lib/1/_remote.repositories",
            "org/lib/maven-metadata-central.xml",
            "com/acme/shop/0.9/shop-0.9.jar",
            "com/acme/shop/1.0.1/shop-1.0.1.jar"
        };
        download(writer.repository(), wanted);
        download(
                writer.repository(),
                "org/lib/2-SNAPSHOT/lib-2-SNAPSHOT.jar",
                "com/acme/shop/1.0/shop-1.0.jar",
                "installed/com/acme/shop/1.0/shop-1.0.jar",
                "com/acme/shop/maven-metadata-local.xml",
                MORE + ".lastUpdated",
                MORE + ".part",
                MORE + ".123.tmp",
                "org/lib/resolver-status.properties",
                ".locks/lib.lock");
        writer.set("compression", compression).store();

        reader.load();

        assertThat(files(reader.repository())).containsExactlyInAnyOrder(wanted);
    }

    @Test
    void theRulesHoldForAPartOfItAndForNoOtherDirectory() throws IOException {
        setOnBoth("directories", "out", "~/.m2/repository/com");
        download(writer.repository(), "com/acme/shop/1.0/own.jar", "com/other.jar");
        write(writer.path("out"), "1-SNAPSHOT/a.tmp");
        writer.store();

        reader.load();

        assertThat(files(reader.repository())).containsExactly("com/other.jar");
        assertThat(files(reader.path("out"))).containsExactly("1-SNAPSHOT/a.tmp");
    }

    @ParameterizedTest
    @ValueSource(strings = {"~/.m2/repository", "~/.m2", "~/.m2/repository/org"})
    void aRestoreOnlyAdds(String directory) throws IOException {
        cache(directory);
        download(writer.repository(), JAR, MORE);
        writer.store();
        download(reader.repository(), JAR, "org/local/1/local-1.jar");
        Path jar = Files.writeString(reader.repository().resolve(JAR), "in use");
        Map<String, Object> before = Files.readAttributes(jar, "unix:ino,ctime");

        reader.set("restoreMode", "replace").load();

        assertThat(Files.readAttributes(jar, "unix:ino,ctime")).isEqualTo(before);
        assertThat(jar).hasContent("in use");
        assertThat(files(reader.repository())).containsExactly(JAR, MORE, "org/local/1/local-1.jar");
    }

    @Test
    void aMissingFileComesBack() throws IOException {
        cache("~/.m2/repository");
        download(writer.repository(), JAR, MORE);
        writer.store();
        Files.delete(writer.repository().resolve(JAR));

        writer.load();

        assertThat(files(writer.repository())).containsExactly(JAR, MORE);
    }

    @ParameterizedTest
    @CsvSource({
        "true,org/lib/2-SNAPSHOT/lib.jar,not stored", "true," + JAR + ",not stored", "true," + MORE + ",stored 2 files",
        "false,com/acme/shop/1.0/shop.jar,already stored", "false," + JAR + ",already stored",
                "false," + MORE + ",stored 2 files"
    })
    void isStoredAgainOnlyWhenItHasGrown(boolean oneBuild, String written, String outcome) throws IOException {
        cache("~/.m2/repository");
        download(writer.repository(), JAR);
        writer.store();
        (oneBuild ? reader.inOneBuild() : reader).load();
        download(reader.repository(), written);
        store.server().clearRequests();

        reader.store();

        assertThat(reader.log().text()).startsWith("[INFO] deps: " + outcome);
        assertThat(store.server().requests(RequestRecord.Kind.UPLOAD).isEmpty()).isEqualTo(!written.equals(MORE));
    }

    @ParameterizedTest
    @CsvSource({
        "org/lib/1/lib-1.jar, mended, stored",
        "org/lib/1/_remote.repositories, #Monday|lib-1.jar>other=, stored",
        "org/lib/1/_remote.repositories, #Friday|lib-1.jar>first=, already stored"
    })
    void aRepairedFileOrAnotherMirrorIsStoredButAnotherDateIsNot(String file, String text, String outcome)
            throws IOException {
        setOnBoth("directories", "~/.m2/repository");
        download(writer.repository(), JAR);

        Files.writeString(writer.repository().resolve("org/lib/1/_remote.repositories"), "#Monday\nlib-1.jar>first=");
        writer.store();
        reader.load();
        put(reader.repository().resolve(file), text.replace('|', '\n'));
        reader.store();
        assertThat(reader.log().text()).contains("deps: " + outcome);
    }
}
