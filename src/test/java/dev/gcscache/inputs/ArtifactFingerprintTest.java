package dev.gcscache.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArtifactFingerprintTest {
    @TempDir
    Path repository;

    @ParameterizedTest
    @CsvSource({
        "<versions><version>1.0</version></versions>, false",
        "<versions><version>1.0.1</version></versions>, true",
        "<versions><vers, false"
    })
    void onlyTheVersionsThatThisMachineMayHaveInstalledCountByContent(String list, boolean settled) throws IOException {
        Path folder = Files.createDirectories(repository.resolve("g/lib/1.0"));
        Files.writeString(folder.resolveSibling("maven-metadata-local.xml"), list);

        assertThat(new ArtifactFingerprint("g:lib", "g:lib:jar:1.0", false, folder.resolve("lib-1.0.jar"), Map.of())
                        .isSettled(List.of(repository)))
                .isEqualTo(settled);
    }
}
