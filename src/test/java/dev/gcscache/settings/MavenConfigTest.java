package dev.gcscache.settings;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MavenConfigTest {
    @TempDir
    Path top;

    private void write(String line) throws IOException {
        Files.writeString(Files.createDirectory(top.resolve(".mvn")).resolve("maven.config"), "-B\r\n" + line + "\r\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Dgcs-cache.bucketUrl=gs://bkt/a -Dgcs-cache.fallbackBranches=dev",
                "-Dgcs-cache.bucketUrl=\"gs://bkt/a\"\t-T4",
                "-Dgcs-cache.readOnly --batch-mode",
                "-Dgcs-cache.app=shop # ours",
                "-Dgcs-cache.checksumValue=1 -Dgcs-cache.app=shop",
                "--define=gcs-cache.app=shop -ntp",
                "-Drevision=1 -Dgcs-cache.bucketUrl=gs://bkt/a",
                "-DskipTests -Dgcs-cache.bucketUrl=gs://bkt/a",
                "-Pci --define gcs-cache.readOnly"
            })
    void aSharedLineIsRefusedWhereMavenDoesNotSplitIt(String line) throws IOException {
        write(line);

        MavenConfig.check(top, "3.8.7");
        for (String version : new String[] {"3.9.0", "3.10.0", "4.0.0-rc-5"}) {
            assertThatThrownBy(() -> MavenConfig.check(top, version))
                    .hasMessageContainingAll("Line 2 of", "maven.config", "Write one option a line.");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Dgcs-cache.bucketUrl=gs://bkt/a-b",
                "-Dgcs-cache.home=/Users/ann/OneDrive - Acme/cache",
                "-Dgcs-cache.home=\"/mnt/disk -b\"",
                "-Dgcs-cache.cacheableCommand=npm ci --silent",
                "-Darguments=-DskipTests -Dgcs-cache.skip",
                "# -Dgcs-cache.app=a -Dgcs-cache.branch=b",
                "-Da=1 -Db=2"
            })
    void otherLinesPass(String line) throws IOException {
        write(line);

        assertThatCode(() -> MavenConfig.check(top, "3.9.16")).doesNotThrowAnyException();
    }
}
