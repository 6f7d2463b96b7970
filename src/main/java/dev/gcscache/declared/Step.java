package dev.gcscache.declared;

import dev.gcscache.inputs.ParameterText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One goal of a cached execution, as it would run now.
 *
 * @param execution as the log names it, such as {@code antlr4@parser}
 * @param aliases the other names by which {@code checksumIgnores} may mean it
 * @param plugin its coordinates, with a hash of its content if those do not settle it
 * @param parameters all that the goal has, each with the texts in its value
 * @param implicit what it reads besides them
 */
public record Step(
        String execution,
        Set<String> aliases,
        String goal,
        String phase,
        String plugin,
        String pluginDependencies,
        Map<String, List<ParameterText>> parameters,
        ImplicitInputs implicit) {
    /** Some plugins have these too, and heed them only when they run tests. */
    private static final List<String> TEST_SWITCHES = List.of("skipTests", "skipITs");

    private static final Set<String> TESTING = Set.of("test", "integration-test");

    /**
     * What a goal takes from its module and its build without a parameter that says so.
     *
     * @param classes the module's own folders of classes that a parameter names, by the name of their part
     * @param classPath those that it reads with the dependencies
     * @param properties those of the command line, if it hands them on
     */
    public record ImplicitInputs(
            Map<String, Path> classes, Map<String, Path> classPath, Map<String, String> properties) {
        public static final String CLASSES = "module classes";
        public static final String TEST_CLASSES = "module test classes";
    }

    /** Tells the steps of a cache apart. */
    public String name() {
        return name(execution, goal);
    }

    public static String name(String execution, String goal) {
        return execution + " (" + goal + ")";
    }

    boolean isSkipped() {
        boolean tests = TESTING.contains(goal) || TESTING.contains(phase);
        return Stream.concat(ParameterText.SWITCHES.stream(), tests ? TEST_SWITCHES.stream() : Stream.empty())
                .flatMap(name -> parameters.getOrDefault(name, List.of()).stream())
                .anyMatch(value -> value.text().equalsIgnoreCase("true"));
    }
}
