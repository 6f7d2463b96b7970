package dev.gcscache.maven.mojo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.maven.FakeBuild;
import dev.gcscache.settings.Options;
import java.util.List;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.descriptor.Parameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationTest {
    @RegisterExtension
    final Harness harness = new Harness();

    @Inject
    private MavenSession session;

    private static List<Parameter> parameters(String goal) throws Exception {
        return FakeBuild.descriptor().getMojo(goal).getParameters().stream()
                .filter(Parameter::isEditable)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.maven.mojo.Harness#goals")
    void everyParameterReachesTheCoreAndThePomOutranksAProperty(String goal) throws Exception {
        List<String> names = parameters(goal).stream().map(Parameter::getName).toList();
        Options unset = harness.options(goal, "");
        names.forEach(name -> session.getUserProperties().setProperty("gcs-cache." + name, "typed-" + name));
        Options typed = harness.options(goal, "");
        Options written = harness.options(
                goal, names.stream().map("<%1$s>pom-%1$s</%1$s>"::formatted).collect(Collectors.joining()));

        assertThat(names).isNotEmpty().allSatisfy(name -> {
            assertThat(unset.list(name)).as(name).isEmpty();
            assertThat(typed.list(name)).containsExactly("typed-" + name);
            assertThat(written.list(name)).containsExactly("pom-" + name);
        });
    }

    @Test
    void aListIsElementsInThePomAndCommasInAProperty() throws Exception {
        session.getUserProperties().setProperty("gcs-cache.excludes", "**/*.log, tmp/**");

        Options options = harness.options(
                "store-fs",
                "<directories><directory>a:x,y</directory><directory/><directory>b</directory></directories>");

        assertThat(options.list("directories")).containsExactly("a:x,y", "b");
        assertThat(options.list("excludes")).containsExactly("**/*.log", "tmp/**");
    }

    @Test
    void expressionsAreEvaluatedAndBlankValuesAreNotSet() throws Exception {
        session.getUserProperties().setProperty("token", "abc");
        session.getUserProperties().setProperty("gcs-cache.branch", " ");

        Options options = harness.options(
                "load-fs",
                "<keyConfigUrl>https://keys.invalid/?t=${token}</keyConfigUrl><cacheName>deps-${token}</cacheName>");

        assertThat(options.text("keyConfigUrl")).isEqualTo("https://keys.invalid/?t=abc");
        assertThat(options.text("cacheName")).isEqualTo("deps-abc");
        assertThat(options.text("branch")).isNull();
    }
}
