package dev.gcscache.maven.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.maven.FakeBuild;
import dev.gcscache.settings.Options;
import java.util.List;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.Test;

/** What is known of a goal's parameters before Maven has loaded the plugin. */
class ConfigurationInPomTest {
    private final FakeBuild build = new FakeBuild();

    private Configuration read(String executionId, String elements) throws Exception {
        MavenProject project = build.module(
                "shop",
                FakeBuild.ours("<configuration><app>all</app></configuration><executions>"
                        + FakeBuild.execution("a", "load-fs", elements) + "</executions>"));
        project.getProperties().setProperty("gcs-cache.branch", "of-${project.artifactId}");
        build.module("another", "");
        return Configuration.inPom(project, executionId, build.session());
    }

    @Test
    void anElementOutranksTheCommandLineAndThatTheModulesProperties() throws Exception {
        build.typing("gcs-cache.cacheName", "typed").typing("gcs-cache.excludes", "a, b");

        Options options = read("a", "<cacheName>deps</cacheName><includes><include>x,y</include></includes>")
                .options(List.of("cacheName", "branch", "includes", "excludes"));

        assertThat(options.text("cacheName")).isEqualTo("deps");
        assertThat(options.text("branch")).isEqualTo("of-shop");
        assertThat(options.list("includes")).containsExactly("x,y");
        assertThat(options.list("excludes")).containsExactly("a", "b");
    }

    @Test
    void aTypedGoalHasThePluginsConfiguration() throws Exception {
        assertThat(read("default-cli", "<cacheName>deps</cacheName>").names()).containsExactly("app");
    }

    @Test
    void anUndefinedExpressionIsToldFromAnAbsentValue() throws Exception {
        Configuration configuration = read("a", "<endpoint>${later}</endpoint>");

        assertThat(configuration.undefinedIn("endpoint")).contains("${later}");
        assertThat(configuration.undefinedIn("bucketUrl")).isEmpty();
    }
}
