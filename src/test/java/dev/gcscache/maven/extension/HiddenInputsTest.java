package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.declared.Step;
import dev.gcscache.maven.FakeBuild;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HiddenInputsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            maven-surefire-plugin   | test              | test              | test    | 2 | true
            exec-maven-plugin       | java              | process-classes   | runtime | 1 | true
            exec-maven-plugin       | exec              | generate-sources  | test    | 0 | false
            maven-compiler-plugin   | testCompile       | test-compile      | test    | 2 | false
            maven-dependency-plugin | copy-dependencies | package           | test    | 0 | false
            maven-resources-plugin  | resources         | process-resources |         | 0 | true
            """)
    void aGoalReadsTheClassesOnItsPathAndThePropertiesThatItHandsOn(
            String plugin, String goal, String phase, String classPath, int folders, boolean properties)
            throws Exception {
        FakeBuild build = new FakeBuild()
                .typing("greeting", "hi")
                .typing("gcs-cache.branch", "a")
                .typing("maven.repo.local", "b");

        Step.ImplicitInputs reads = new HiddenInputs(build.session(), build.module("shop", ""))
                .of(FakeBuild.goal(plugin, goal, phase, classPath), Map.of());

        assertThat(reads.classPath()).hasSize(folders);
        assertThat(reads.properties()).isEqualTo(properties ? Map.of("greeting", "hi") : Map.of());
    }

    @ParameterizedTest
    @CsvSource({"session.timeout, true", "session.rootDirectory, false", "session.topDirectory, false"})
    void anApplicationsPropertyMayBeginLikeOneOfMavens(String name, boolean counts) throws Exception {
        FakeBuild build = new FakeBuild().typing(name, "1");

        Step.ImplicitInputs reads = new HiddenInputs(build.session(), build.module("shop", ""))
                .of(FakeBuild.goal("maven-surefire-plugin", "test", "test", "test"), Map.of());

        assertThat(reads.properties()).isEqualTo(counts ? Map.of(name, "1") : Map.of());
    }
}
