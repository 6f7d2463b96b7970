package dev.gcscache.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A tree with more names than one batch holds, and than may be read ahead. */
@Timeout(120)
class WalkerTest {
    /** Every name, in the order of a sorted walk. */
    private static final List<String> NAMES = new ArrayList<>();

    private static FileSystem disk;

    @BeforeAll
    static void make() throws IOException {
        disk = Jimfs.newFileSystem(Configuration.unix());
        add("");
        for (int outer = 1000; outer < 1600; outer++) {
            add("d" + outer);
            for (int inner = 1000; inner < (outer == 1300 ? 2100 : 1068); inner++) {
                add("d" + outer + "/f" + inner + (inner % 10 == 0 ? ".js" : ".txt"));
            }
            add("d" + outer + "/sub");
            add("d" + outer + "/sub/" + (outer % 100 == 0 ? "rare.md" : "deep.txt"));
        }
        assertThat(NAMES).hasSize(43_633);
    }

    private static void add(String name) throws IOException {
        NAMES.add(name);
        if (name.contains(".")) {
            Files.createFile(disk.getPath("/tree", name));
        } else {
            Files.createDirectory(disk.getPath("/tree", name));
        }
    }

    @AfterAll
    static void close() throws IOException {
        disk.close();
        NAMES.clear();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1;true;;;.*",
                "4;true;;;.*",
                "4;false;;;.*",
                "4;true;**/*.md;;|d1.00(/sub(/rare.md)?)?",
                "4;true;d13*/*.js;d1301;|d13(?!01)..(/.*js)?"
            })
    void visitsEachSelectedNameOnceAfterItsDirectory(
            int threads, boolean sorted, String includes, String excludes, String expected) throws IOException {
        Selection selection = Selection.of(
                Stream.ofNullable(includes).toList(),
                Stream.ofNullable(excludes).toList());
        List<String> visited = new ArrayList<>();

        Walker.walk(disk.getPath("/tree"), selection, sorted, threads, (path, file, stat) -> visited.add(path));

        if (!sorted) {
            Collections.sort(visited);
        }
        assertThat(visited)
                .isEqualTo(NAMES.stream()
                        .filter(Pattern.compile(expected).asMatchPredicate())
                        .toList());
    }

    @Test
    void aFailingVisitorEndsTheWalk() {
        assertThatThrownBy(() ->
                        Walker.walk(disk.getPath("/tree"), Selection.everything(), true, 4, (path, file, stat) -> {
                            if (path.equals("d1001/sub")) {
                                throw new IOException("full at " + path);
                            }
                        }))
                .hasMessage("full at d1001/sub");
    }
}
