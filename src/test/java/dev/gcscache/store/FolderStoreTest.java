package dev.gcscache.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderStoreTest extends ObjectStoreContract {
    @TempDir
    Path temp;

    private ObjectStore store;

    @BeforeEach
    void open() {
        store = new FolderStore(new Location.Folder(temp.resolve("store")));
    }

    @Override
    protected ObjectStore store() {
        return store;
    }

    @Test
    void anObjectIsAPlainFile() {
        put("a/b", ObjectStore.ABSENT, "text");

        assertThat(temp.resolve("store/a/b")).hasContent("text");
    }

    @Test
    void lookingMakesNoFolder() throws IOException {
        assertThat(store.stat("a")).isEmpty();
        assertThat(listing("")).isEmpty();
        assertThat(temp).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"a-b, a/b a/c/d a0", "a/b, a/c/d a0", "a/c/d, a0", "a0, ''"})
    void aLaterPageStartsAfterItsToken(String token, String expected) {
        List.of("a-b", "a/b", "a/c/d", "a0").forEach(name -> put(name, ObjectStore.ABSENT, "x"));

        assertThat(store.list("", token).objects().stream()
                        .map(ObjectInfo::name)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void refusesANameThatLeavesTheFolder() {
        assertThatThrownBy(() -> put("../out", ObjectStore.ABSENT, "x")).hasMessageContaining("would lie outside");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void refusesAFileAsTheStore() throws IOException {
        Path file = Files.createFile(temp.resolve("file"));

        assertThatThrownBy(() -> new FolderStore(new Location.Folder(file)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("bucketUrl", "is a file");
    }
}
