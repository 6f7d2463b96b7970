package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a store never takes, and what a restore never removes. */
class ProtectedPlacesTest extends TwoMachines {
    /** Puts the machine's home, folder store and keys into {@code out}. No key is read, since the store is a folder. */
    private void keepPrivateFilesInOut(Workspace machine) throws IOException {
        write(machine.path("out"), "own/home/saved", "own/key.json", "adc.json");
        machine.set("home", "out/own/home")
                .set("keyConfigFile", "out/own/key.json")
                .variable(
                        "GOOGLE_APPLICATION_CREDENTIALS",
                        machine.path("out/adc.json").toString())
                .on(reader.path("out/own/store"))
                .set("restoreMode", "replace");
    }

    @Test
    void privateFilesAreNeitherStoredNorDeleted() throws IOException {
        keepPrivateFilesInOut(reader);
        reader.write("out/a", "a").store();
        reader.write("out/own/stray", "stray").load();
        writer.on(reader.path("out/own/store")).load();

        assertThat(files(writer.path("out"))).containsExactly("a");
        assertThat(files(reader.path("out")))
                .contains("a", "own/home/saved", "own/key.json", "adc.json", "own/store/shop/metadata/main/deps.json")
                .doesNotContain("own/stray");
    }

    @Test
    void anEntryDoesNotOverwriteThem() throws IOException {
        keepPrivateFilesInOut(reader);
        writer.write("out/own/key.json", "theirs")
                .write("out/own/home/saved", "theirs")
                .write("out/a", "a")
                .on(reader.path("out/own/store"))
                .store();

        assertThat(reader.load().hit()).isTrue();

        assertThat(reader.path("out/a")).hasContent("a");
        assertThat(reader.path("out/own/key.json")).hasContent("own/key.json");
        assertThat(reader.path("out/own/home/saved")).hasContent("own/home/saved");
    }

    @Test
    void aStoredFileDoesNotReplaceTheDirectoryThatHoldsThem() throws IOException {
        keepPrivateFilesInOut(reader);
        writer.write("out/own", "a file").on(reader.path("out/own/store")).store();

        assertThat(reader.load().hit()).isFalse();

        assertThat(reader.log().warnings())
                .singleElement()
                .asString()
                .contains("is a directory, which cannot be replaced");
        assertThat(reader.path("out/own/key.json")).exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {"out/own/home", "out/own/store", "out/own/key.json"})
    void theyCannotBeNamed(String path) throws IOException {
        keepPrivateFilesInOut(reader);
        reader.set("directories", path);

        assertThatThrownBy(reader::store)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("the plugin's own home, store or key");
    }

    @ParameterizedTest
    @CsvSource({".,true", "..,true", "~,true", "~/.m2,true", "~/other,false", "../other,false"})
    void theModuleTheUsersHomeAndTheirAncestorsAreOnlyMerged(String path, boolean merged) throws IOException {
        writer.write("out/a", "a").store();
        Path target = reader.build().path("directories", path);
        write(target, "local");

        reader.set("directories", "out:" + path).set("restoreMode", "replace").load();

        assertThat(target.resolve("a")).hasContent("a");
        assertThat(Files.exists(target.resolve("local"))).isEqualTo(merged);
        assertThat(reader.repository()).isDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"~/.m2", "~", "~/.m2/*.xml"})
    void mavensSettingsAreNeitherStoredNorReplaced(String directory) throws IOException {
        setOnBoth("directories", "m2:" + directory);
        setOnBoth("home", temp.resolve("home").toString());
        write(writer.userHome(), ".m2/toolchains.xml", ".m2/settings-security.xml", "dotfiles/theirs.xml");
        Files.createSymbolicLink(writer.userHome().resolve(".m2/settings.xml"), Path.of("../dotfiles/theirs.xml"));
        writer.store();
        Path mine = Files.writeString(reader.userHome().resolve(".m2/settings.xml"), "mine");

        reader.set("restoreMode", "replace").load();

        assertThat(files(reader.userHome())).containsExactly(".m2/settings.xml", ".m2/toolchains.xml");
        assertThat(mine).hasContent("mine");
    }

    @Test
    void settingsThatAnEntryHoldsAreRestoredOnlyByName() throws IOException {
        writer.write("out/settings.xml", "theirs").set("directories", "m2:out").store();
        Path mine = Files.writeString(reader.userHome().resolve(".m2/settings.xml"), "mine");
        assertThat(reader.set("directories", "m2:~/.m2").load().hit()).isTrue();
        assertThat(mine).hasContent("mine");

        setOnBoth("directories", "~/.m2/settings.xml");
        reader.store();
        writer.load();
        assertThat(writer.userHome().resolve(".m2/settings.xml")).hasContent("mine");
    }
}
