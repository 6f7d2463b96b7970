package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.machine.Environment;
import dev.gcscache.text.ConfigException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GcsSettingsTest {
    private static GcsSettings parse(String endpoint, String emulator, String acl) {
        return GcsSettings.parse(
                endpoint,
                null,
                acl,
                new Environment(Map.of("STORAGE_EMULATOR_HOST", emulator), Path.of("user"), "linux", "x64"));
    }

    @ParameterizedTest
    @CsvSource({
        ", '', https://storage.googleapis.com",
        ", localhost:9, http://localhost:9",
        ", https://e.invalid/, https://e.invalid",
        "HTTP://[::1]:9/storage/v1/, other:1, http://[::1]:9",
        "https://e.invalid/gcs//, '', https://e.invalid/gcs"
    })
    void theEndpointOutranksTheEmulatorWhichOutranksGoogle(String endpoint, String emulator, String expected) {
        assertThat(parse(endpoint, emulator, null).endpoint()).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:9, '', endpoint",
        "ftp://e.invalid, '', endpoint",
        "https://u:secret@e.invalid, '', endpoint",
        "https://e.invalid?secret, '', endpoint",
        ", a b, STORAGE_EMULATOR_HOST"
    })
    void aBadEndpointIsNamed(String endpoint, String emulator, String name) {
        assertThatThrownBy(() -> parse(endpoint, emulator, null))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith(name + " '")
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "public-read, publicRead",
        "bucket-owner-full-control, bucketOwnerFullControl",
        "projectPrivate, projectPrivate",
        "PRIVATE, private"
    })
    void anAclHasEitherSpelling(String acl, String expected) {
        assertThat(parse(null, "", acl).predefinedAcl()).isEqualTo(expected);
    }

    @Test
    void aBucketsAclIsNoneForObjects() {
        assertThatThrownBy(() -> parse(null, "", "public-read-write"))
                .hasMessageContainingAll("predefinedAcl", "Use one of: authenticatedRead");
    }
}
