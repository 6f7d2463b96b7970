package dev.gcscache.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationTest {
    @TempDir
    Path base;

    private Location parse(String value) {
        return Location.parse(value, base, base.resolve("user"));
    }

    @ParameterizedTest
    @CsvSource({"gs://team, team, ''", "GS://team/, team, ''", "gs://a.b_c-d/x/Y z//, a.b_c-d, x/Y z/"})
    void readsABucket(String value, String bucket, String prefix) {
        assertThat(parse(value)).isEqualTo(new Location.Bucket(bucket, prefix));
    }

    @ParameterizedTest
    @CsvSource({
        "./cache/, cache",
        "~/cache, user/cache",
        "/srv/cache, /srv/cache",
        "file:cache, cache",
        "file:/a, /a",
        "file:///a%20b+c, /a b+c",
        "FILE://localhost/a, /a"
    })
    void readsAFolder(String value, String path) {
        assertThat(parse(value)).isEqualTo(new Location.Folder(base.resolve(path)));
    }

    @Test
    void aBareNameIsAFolderOnlyIfItExists() throws IOException {
        assertThatThrownBy(() -> parse("team")).hasMessageContaining("Write gs://team or ./team.");

        Path folder = Files.createDirectory(base.resolve("team"));
        assertThat(parse("team")).isEqualTo(new Location.Folder(folder));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gs://                                                       | no valid bucket name
            gs://Team                                                   | no valid bucket name
            gs://id:secret@team                                         | no valid bucket name
            gs://team/a/../b                                            | '..' segment
            gs://team/a*                                                | wildcards
            gs://team/.gcs-cache                                        | keeps for itself
            gs:/team                                                    | Write gs://team.
            "gs://team/a                                                | Remove the quotes.
            gcs://team/a                                                | Write gs://team/a.
            s3://id:secret@team                                         | Write gs://bucket,
            https://storage.googleapis.com/team/a?sig=secret            | Write gs://team/a.
            storage.googleapis.com/team/a?sig=secret                    | Write gs://team/a.
            https://team.storage.googleapis.com/a/                      | Write gs://team/a.
            https://console.cloud.google.com/storage/browser/team;tab=x | Write gs://team.
            file://server/share                                         | names no local folder
            file:///100%                                                | stray %
            """)
    void saysHowToCorrectAnAddress(String value, String remedy) {
        assertThatThrownBy(() -> parse(value))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("bucketUrl", remedy)
                .hasMessageNotContaining("secret");
    }
}
