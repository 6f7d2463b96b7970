package dev.gcscache.maven.model;

import java.util.List;
import java.util.Objects;
import org.apache.maven.plugin.MojoExecution;

/** The order of the default lifecycle. */
public final class Phases {
    private static final List<String> ORDER = List.of(
            "validate",
            "initialize",
            "generate-sources",
            "process-sources",
            "generate-resources",
            "process-resources",
            "compile",
            "process-classes",
            "generate-test-sources",
            "process-test-sources",
            "generate-test-resources",
            "process-test-resources",
            "test-compile",
            "process-test-classes",
            "test",
            "prepare-package",
            "package",
            "pre-integration-test",
            "integration-test",
            "post-integration-test",
            "verify",
            "install",
            "deploy");

    private Phases() {}

    /** Whether the goal runs in this phase or a later one. False for a goal that has no phase. */
    public static boolean hasReached(MojoExecution goal, String phase) {
        return ORDER.indexOf(of(goal)) >= ORDER.indexOf(phase);
    }

    static boolean generatesSources(MojoExecution goal) {
        return of(goal).matches("generate-(test-)?sources");
    }

    /** Without what Maven 4 writes around it. Empty for a goal that has none. */
    public static String of(MojoExecution goal) {
        return Objects.toString(goal.getLifecyclePhase(), "").replaceAll("^(before|after):|\\[.*", "");
    }
}
