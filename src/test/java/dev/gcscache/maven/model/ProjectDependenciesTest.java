package dev.gcscache.maven.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.maven.FakeBuild;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.artifact.DefaultArtifact;
import org.apache.maven.artifact.handler.DefaultArtifactHandler;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectDependenciesTest {
    @TempDir
    Path temp;

    /** Every one has the same content, and lies outside the repository, as a module of the build does. */
    private String describe(String version, String scope, String type, String classifier) throws Exception {
        FakeBuild build = new FakeBuild().withRepository(temp.resolve("repository"));
        Artifact artifact =
                new DefaultArtifact("g", "lib", version, scope, type, classifier, new DefaultArtifactHandler(type));
        artifact.setFile(
                Files.writeString(Files.createTempFile(temp, "lib", ""), "same").toFile());
        return new ProjectDependencies(build.session(), build.module("shop", ""), null).describe(artifact);
    }

    @ParameterizedTest
    @CsvSource({
        "1, test, jar, , true",
        "2, test, jar, , false",
        "1, compile, jar, , false",
        "1, test, zip, , false",
        "1, test, jar, linux, false"
    })
    void aDependencyCountsByMoreThanItsContent(
            String version, String scope, String type, String classifier, boolean same) throws Exception {
        assertThat(describe(version, scope, type, classifier).equals(describe("1", "test", "jar", null)))
                .isEqualTo(same);
    }
}
