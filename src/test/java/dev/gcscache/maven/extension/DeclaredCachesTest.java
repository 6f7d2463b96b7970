package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.gcscache.maven.FakeBuild;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.MavenExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which executions a build's declarations cover, and their mistakes. */
class DeclaredCachesTest {
    private static final String EXEC =
            "<plugin><artifactId>maven-exec-plugin</artifactId><executions>" + FakeBuild.execution("make", "exec", "")
                    + FakeBuild.execution("default", "exec", "") + "</executions></plugin>";

    private final FakeBuild build = new FakeBuild();

    private static String declaring(String id, String items, String more) {
        return FakeBuild.execution(id, "cached-fs", "<cacheableExecutions>" + items + "</cacheableExecutions>" + more);
    }

    private DeclaredCaches claim(String executions) throws Exception {
        build.module("shop", FakeBuild.ours("<executions>" + executions + "</executions>") + EXEC);
        return DeclaredCaches.claim(build.session(), build.services(), text -> {});
    }

    @ParameterizedTest
    @CsvSource({
        "exec, true",
        "exec@default, true",
        "maven-exec-plugin, true",
        "org.apache.maven.plugins:maven-exec-plugin@default, true",
        "'exec@make, exec@default', true",
        "exec@make, false"
    })
    void coversWhatIsNamed(String items, boolean covered) throws Exception {
        assertThat(claim(declaring("out", items, ""))
                        .covers(
                                build.session().getCurrentProject(),
                                FakeBuild.goal("maven-exec-plugin", "exec", "compile", null)))
                .isEqualTo(covered);
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments(
                        declaring("out", "exec@mkae", ""),
                        List.of("'exec@mkae'", "matches no execution", "exec@make", "Correct the name")),
                arguments(declaring("out", "exec@", ""), List.of("lacks a plugin or an id")),
                arguments(
                        declaring("out", "exec", "<cacheableCommand>make</cacheableCommand>"),
                        List.of("has both cacheableCommand and cacheableExecutions", "Keep one")),
                arguments(
                        declaring("second", "exec", "") + declaring("out", "exec@make", ""),
                        List.of("exec@make is in the cacheableExecutions of both second and out", "Keep it in one")));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeStopsTheBuildBeforeItStarts(String executions, List<String> message) {
        assertThatThrownBy(() -> claim(executions))
                .isInstanceOf(MavenExecutionException.class)
                .hasMessageContainingAll(message.toArray(String[]::new));
    }

    @Test
    void skipPassesOverAMistake() throws Exception {
        build.typing("gcs-cache.skip", "true");

        assertThat(claim(declaring("out", "exec@mkae", "")).modules()).isEmpty();
    }

    @Test
    void aSecondCopyOfTheExtensionLeavesAModuleToTheFirst() throws Exception {
        assertThat(claim(declaring("out", "exec", "")).modules()).containsExactly("g:shop");
        assertThat(DeclaredCaches.claim(build.session(), build.services(), text -> {})
                        .modules())
                .isEmpty();
    }
}
