package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.maven.FakeBuild;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpcomingGoalsTest {
    @ParameterizedTest
    @CsvSource({
        "validate, ''",
        "compile, load-fs@a",
        "package, load-fs@a store-fs@b",
        "clean, ''",
        "gcs-cache:fs-exists, fs-exists@default-cli",
        "dev.gcscache:gcs-cache-maven-plugin:1:store-fs@b, store-fs@b"
    })
    void findsTheGoalsThatTheCommandLineReaches(String task, String expected) throws Exception {
        FakeBuild build = new FakeBuild(task);
        build.module(
                "shop",
                FakeBuild.ours("<executions>" + FakeBuild.execution("a", "load-fs", "")
                        + FakeBuild.execution("b", "store-fs", "") + "</executions>"));

        assertThat(new UpcomingGoals(build.session(), build.services(), Set.of())
                        .find().stream()
                                .map(one -> one.goal() + "@" + one.executionId())
                                .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }
}
