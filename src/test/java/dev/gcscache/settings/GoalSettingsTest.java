package dev.gcscache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.session.Build;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoalSettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void theSwitchNamesItsChoicesUnlessAllIsSkipped(String value, @TempDir Path root) throws IOException {
        Build build = new Workspace(root).build();

        assertThatThrownBy(() -> GoalSettings.read(Map.of("gcs-cache.goals", value), build))
                .isInstanceOf(ConfigException.class)
                .hasMessage("goals '" + value + "' is not a choice. Use one of: off, on, refresh, verify.");
        assertThat(GoalSettings.read(Map.of("gcs-cache.goals", value, "gcs-cache.skip", "true"), build))
                .isEmpty();
    }
}
