package dev.gcscache.goals.inputs;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Another plugin's execution whose turn has come, in the core's terms. */
public interface GoalHost {
    /**
     * One of its parameters.
     *
     * @param values the texts in it
     */
    record Parameter(Kind kind, List<ParameterText> values) {
        public List<String> texts() {
            List<String> texts = new ArrayList<>(values.size());
            for (ParameterText value : values) {
                if (!value.text().isEmpty()) {
                    texts.add(value.text());
                }
            }
            return texts;
        }
    }

    /** What a parameter holds. */
    enum Kind {
        VALUE,
        PATH,
        /** Something that has no text, other than Maven's project. */
        OBJECT
    }

    /** Tells it from the module's other executions. */
    String id();

    /** The module's groupId and artifactId. */
    String module();

    /** As the log names it, such as {@code compiler:compile}. */
    String name();

    /** The plugin with all that it runs on. */
    String plugin();

    Map<String, Parameter> parameters();

    /** The texts that one of Maven's expressions gives. */
    List<String> evaluate(String expression);

    /** The dependencies that Maven has resolved for it, in their order; none if it asks for none. */
    List<ArtifactFingerprint> dependencies();

    /** Those of all scopes, whatever it asks for. */
    List<ArtifactFingerprint> allDependencies();

    /** The artifacts that a parameter names by their coordinates, with all that they bring. */
    List<ArtifactFingerprint> resolve(Parameter coordinates);

    /** The project's effective model, without what only says where artifacts come from and go. Its properties follow a NUL. */
    String model() throws IOException;

    /** What Maven has filled in for the time of the build. Empty unless that tells the minute. */
    default String buildTime() {
        return "";
    }

    /** The reasons why no execution of its kind can be cached. */
    List<Obstacle> obstacles();

    /** The programs of the JDKs that toolchains offer it. */
    List<Path> toolchains();

    ModuleLayout layout();

    ProjectState state();

    /** The effect's paths are absolute. */
    void apply(Effect effect);

    /** The properties of the command line. */
    Map<String, String> userProperties();

    /** Those with which the JVM of Maven was started. */
    Map<String, String> jvmProperties();

    /**
     * Call once for a goal that runs tests. Returns why they cannot be cached. If that is because their plugin would not run them a
     * second time, {@link #run()} does nothing.
     */
    List<Obstacle> checkTests();

    /** The time zone, locale and encoding that the JVM of its tests takes from the machine. */
    String forkDefaults() throws IOException;

    /** Call once the files of tests are in place, whether they ran or not. It does what their plugin does besides writing those. */
    default void afterTests() {}

    /** Whether {@link #run(String, String)} can skip test classes. */
    default boolean canSkipClasses() {
        return false;
    }

    /** Runs it, and returns its warnings. A failure is thrown. */
    List<String> run();

    /** The same, with this in front of its {@code argLine}, and without the classes that match a pattern, unless that is empty. */
    List<String> run(String jvmOption, String exclusion);
}
