package dev.gcscache.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalPathsTest {
    private final java.nio.file.FileSystem unix = Jimfs.newFileSystem(Configuration.unix());

    @AfterEach
    void close() throws IOException {
        unix.close();
    }

    @ParameterizedTest
    @CsvSource({
        "a, /base/a",
        "./a//b/, /base/a/b",
        "., /base",
        "../a, /a",
        "/a/, /a",
        "/, /",
        "~, /user",
        "~/, /user",
        "~//a/, /user/a",
        "~a, /base/~a",
        "a/~, /base/a/~"
    })
    void resolvesAsAUserExpects(String value, String expected) {
        assertThat(LocalPaths.resolve("x", value, unix.getPath("/base"), unix.getPath("/user")))
                .hasToString(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\0b", "\u00e9\0", "\udc80\0"})
    void anImpossiblePathNamesItsParameter(String value, @TempDir Path base) {
        assertThatThrownBy(() -> LocalPaths.resolve("home", value, base, base))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("home '", "is not a path");
    }

    @ParameterizedTest
    @CsvSource({
        "/a, /a, '', ''",
        "/a, /a/b/c, b/c, b/c",
        "/a, /ab, , ../ab",
        "/a/b, /a, , ..",
        "/a/b, /c, , ../../c",
        "/, /a, a, a"
    })
    void relatesTwoPaths(String from, String to, String below, String relative) {
        assertThat(LocalPaths.below(unix.getPath(from), unix.getPath(to))).isEqualTo(below);
        assertThat(LocalPaths.relative(unix.getPath(from), unix.getPath(to))).isEqualTo(relative);
        assertThat(LocalPaths.holds(from.substring(1), to.substring(1))).isEqualTo(below != null);
    }

    @ParameterizedTest
    @CsvSource({
        "a, true",
        "a/.b/c., true",
        "..., true",
        "'', false",
        "., false",
        "a/.., false",
        "/a, false",
        "a/, false",
        "a//b, false",
        "a/./b, false"
    })
    void knowsAPlainPath(String path, boolean plain) {
        assertThat(LocalPaths.isPlain(path)).isEqualTo(plain);
    }

    @Test
    void followsLinksToWhatDoesNotExistYet() throws IOException {
        Files.createSymbolicLink(unix.getPath("/link"), unix.getPath("later"));

        assertThat(LocalPaths.real(unix.getPath("/link/a/b"))).hasToString("/later/a/b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"loop", "loop/inner"})
    void aLinkThatLeadsThroughItselfIsAnError(String target) throws IOException {
        Path loop = Files.createSymbolicLink(unix.getPath("/loop"), unix.getPath(target));

        assertThatThrownBy(() -> LocalPaths.real(loop))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("too many levels");
    }
}
