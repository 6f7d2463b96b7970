package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.maven.FakeBuild;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.ThisPlugin;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingCheckTest {
    private final FakeBuild build = new FakeBuild();

    private void check(String configuration) throws Exception {
        MavenProject project = build.module(
                "shop",
                FakeBuild.ours("<executions>" + FakeBuild.execution("a", "store-fs", configuration) + "</executions>"));
        // An unreadable pom might use any property.
        project.setFile(new File("pom.xml").getAbsoluteFile());
        Plugin plugin = project.getPlugin(ThisPlugin.KEY);
        MojoExecution execution = new PluginCatalog(build.session(), build.services().plugins)
                .plan(plugin, plugin.getExecutions().get(0), "store-fs", project);
        MojoContext goal = new MojoContext(build.session(), project, execution, build.services());
        new SpellingCheck(goal).check(goal.options());
    }

    @ParameterizedTest
    @CsvSource({
        "gcs-cache.bucket-url, Write gcs-cache.bucketUrl.",
        "gcs-cache.brnach, Write gcs-cache.branch.",
        "bucket-url, Write -Dgcs-cache.bucketUrl.",
        "gcs-cache.zzzz, gcs-cache:help -Ddetail"
    })
    void aMistypedPropertyIsToldItsSpelling(String property, String advice) {
        build.typing(property, "x");

        assertThatThrownBy(() -> check("")).hasMessageContaining(advice);
    }

    @ParameterizedTest
    @CsvSource({
        "<checksum-file>a</checksum-file>, Write <checksumFile>.",
        "<branch>${nobody}</branch>, branch uses ${nobody}",
        "<includes><include>${nobody}</include></includes>, includes uses ${nobody}"
    })
    void soIsAnElement(String element, String advice) {
        assertThatThrownBy(() -> check(element)).hasMessageContaining(advice);
    }

    @Test
    void aCrowdedLineOfMavenConfigIsNamed(@TempDir Path top) throws IOException {
        Files.writeString(
                Files.createDirectory(top.resolve(".mvn")).resolve("maven.config"),
                "-Dgcs-cache.bucketUrl=gs://bkt/a -Dgcs-cache.fallbackBranches=dev");
        build.session().getRequest().setMultiModuleProjectDirectory(top.toFile());
        build.session().getSystemProperties().setProperty("maven.version", "3.9.9");

        assertThatThrownBy(() -> check("")).hasMessageContaining("Write one option a line.");
    }
}
