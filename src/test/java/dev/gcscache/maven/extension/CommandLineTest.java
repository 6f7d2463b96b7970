package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.settings.Options;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.text.ConfigException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.maven.execution.DefaultMavenExecutionRequest;
import org.apache.maven.execution.DefaultMavenExecutionResult;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.Parameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link OverrideCheck} and {@link HarmfulGoalCheck} make of typed properties. */
class CommandLineTest {
    private static final String OVERRIDDEN =
            "-Dgcs-cache.branch is overridden by <branch> in the plugin's <configuration>."
                    + " Move the pom's value to <properties>, as <gcs-cache.branch>.";

    private final RecordingReporter reporter = new RecordingReporter();
    private final Properties typed = new Properties();
    private final Options used = new Options();

    @SuppressWarnings("deprecation") // Maven has no other way to make a session.
    private void check(String goal, String executionId) throws Exception {
        MojoDescriptor descriptor = new MojoDescriptor();
        descriptor.setGoal(goal);
        for (String name : List.of("branch", "cacheName", "olderThan", "dryRun")) {
            Parameter parameter = new Parameter();
            parameter.setName(name);
            descriptor.addParameter(parameter);
        }
        MavenSession session = new MavenSession(
                null,
                null,
                new DefaultMavenExecutionRequest().setUserProperties(typed),
                new DefaultMavenExecutionResult());
        MojoContext maven = new MojoContext(session, null, new MojoExecution(descriptor, executionId), null);
        new OverrideCheck(maven).check(used, reporter);
        new HarmfulGoalCheck(maven).check(used, reporter);
    }

    @ParameterizedTest
    @ValueSource(strings = {"old", "Main", ""})
    void warnsWhenThePomOverridesATypedValue(String value) throws Exception {
        typed.setProperty("gcs-cache.branch", value);
        used.set("branch", "main");

        check("load-fs", "load");

        assertThat(reporter.warnings()).containsExactly("[WARNING] " + OVERRIDDEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"prune", "grant", "revoke", "iam-set"})
    void stopsAGoalThatWouldChangeSomethingElseThanWasTyped(String goal) {
        typed.setProperty("gcs-cache.branch", "old");
        used.set("branch", "main");

        assertThatThrownBy(() -> check(goal, "default-cli"))
                .isInstanceOf(ConfigException.class)
                .hasMessage(OVERRIDDEN + " Nothing was changed.");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"' main '|main", "a,b|a,b", "a, b,|a;b", "''|''", "${other}|main"})
    void acceptsATypedValueThatIsInUse(String value, String items) throws Exception {
        typed.putAll(Map.of("gcs-cache.branch", value, "other", "main", "gcs-cache.compression", "not this goal's"));
        used.setAll("branch", List.of(items.split(";")));

        check("prune", "an-execution-for-it");

        assertThat(reporter.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"branch", "cacheName"})
    void aTypedPruneDoesNotTakeItsOnlySelectorFromThePom(String name) throws Exception {
        used.set(name, "main");
        check("prune", "an-execution-for-it");

        assertThatThrownBy(() -> check("prune", "default-cli"))
                .hasMessageStartingWith("prune needs a selector, and the pom's " + name);

        used.set("olderThan", "14d");
        check("prune", "default-cli");
    }

    @ParameterizedTest
    @CsvSource({"prune, dryRun", "grant, branch"})
    void aNarrowingPropertyWithoutThePrefixStopsTheGoal(String goal, String name) throws Exception {
        typed.setProperty(name, "true");
        check("load-fs", "default-cli");

        assertThatThrownBy(() -> check(goal, "default-cli")).hasMessageContaining("Write -Dgcs-cache." + name + ".");
    }

    @Test
    void aBlankBranchIsPointedOut() throws Exception {
        typed.setProperty("gcs-cache.branch", "");

        check("grant", "default-cli");

        assertThat(reporter.warnings()).singleElement().asString().contains("does not narrow grant");
    }

    @Test
    void aTypedBranchDoesNotGoWithBindings() throws Exception {
        used.set("branch", "pr").set("bindings", "user:ann@example.com:objectUser");
        check("grant", "default-cli");

        typed.setProperty("gcs-cache.branch", "pr");
        assertThatThrownBy(() -> check("grant", "default-cli")).hasMessageContaining("apply to the whole bucket");
    }
}
