package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.testing.Jars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What counts for tests though the agent does not see them read it. */
class TestKeysTest extends GoalFixture {
    private FakeGoal goal;

    @BeforeEach
    void start() throws IOException {
        goal = new FakeGoal(store.machine().write("target/classes/a/ATest.class", "one"));
        goal.set(
                        "testClassesDirectory",
                        GoalHost.Kind.PATH,
                        goal.machine.path("target/classes").toString())
                .set("forkCount", GoalHost.Kind.VALUE, "1")
                .parameters
                .remove("from");
        goal.rule = """
                "environment": "tests", "runtimeClassPath": ["testClassesDirectory", "./lib.jar", "./main"], "outputs": "to"
                """;
        goal.events.addAll(List.of("^-" + root.resolve("tmp"), "$-"));
    }

    private void store() throws IOException {
        assertThat(goal.build()).contains("stored 1");
        assertThat(goal.build()).contains("hit, up to date");
    }

    @Test
    void anEncryptedSettingCountsUnasked() throws IOException {
        store();

        goal.machine.variable("OTHER", "{cipher}abc");
        assertThat(goal.build()).contains("miss, the variable OTHER is new");
    }

    private void jar(String name, String entry, String text) throws IOException {
        Jars.write(goal.machine.path(name), Map.of("Boot-Class-Path:", "absent.jar b", entry, text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            argLine    | -Xbootclasspath/a:b                      | work/b/x
            argLine    | -Dx=#1 -Xbootclasspath/a:'c d'           | work/c d/x
            argLine    | --patch-module java.base=b               | work/b/x
            argLine    | --patch-module=java.base=b               | work/b/x
            argLine    | -p b                                     | work/b/x.jar
            argLine    | --upgrade-module-path=b                  | work/b/x.jar
            argLine    | -Djava.ext.dirs=b                        | work/b/x.jar
            argLine    | -javaagent:agent.jar=quiet               | work/b/x
            argLine    | -agentpath:agent.so                      | work/agent.so
            argLine    | @options                                 | work/b/x
            argLine    | -XX:VMOptionsFile=options                | work/b/x
            argLine    | -Djava.system.class.loader=a.Loader      | main/a/Loader.class
            forkMode   | always                                   | target/classes/a/ATest.class
            reuseForks | FALSE                                    | target/classes/a/ATest.class
            forkCount  | 2                                        | main/a/Base.class
            forkCount  | 1                                        | main/META-INF/versions/17/a/A.class
            """)
    void aFileThatIsReadOutOfTheAgentsSightCounts(String parameter, String value, String file) throws IOException {
        goal.set("workingDirectory", GoalHost.Kind.VALUE, "work").set(parameter, GoalHost.Kind.VALUE, value);
        goal.rule += ", \"ignore\": \"workingDirectory\"";
        goal.machine
                .write("work/options", "# It's a comment.\n--module-path\nb")
                .write(file, "one");
        jar("work/agent.jar", "Agent.class", "a");
        store();

        goal.machine.write(file, "other");
        assertThat(goal.build()).contains("miss, ");
    }

    @Test
    void theOptionsInAVariableAreFollowedToo() throws IOException {
        goal.machine.variable("JDK_JAVA_OPTIONS", "-Xbootclasspath/a:boot");
        store();

        goal.machine.write("boot/New.class", "one");
        assertThat(goal.build()).contains("miss, boot is new");
    }

    @ParameterizedTest
    @CsvSource({"Time:, hit", "Agent.class, miss", "Premain-Class:, miss", "Can-Redefine-Classes:, miss"})
    void theProjectsAgentMayBePackedAgain(String changed, String outcome) throws IOException {
        Map<String, String> content = new HashMap<>(Map.of("Premain-Class:", "Agent", "Agent.class", "a"));
        Jars.write(goal.machine.path("agent.jar"), content);
        goal.set("argLine", GoalHost.Kind.VALUE, "-javaagent:agent.jar");
        store();

        content.put(changed, "other");
        Jars.write(goal.machine.path("agent.jar"), content);
        assertThat(goal.build()).contains(": " + outcome);
    }

    @Test
    void aReleaseCountsTheSameInEachLocalRepository() throws IOException {
        Path release = Jars.write(goal.machine.path("agent-1.jar"), Map.of());
        for (Path repository : List.of(goal.machine.repository(), goal.machine.tail())) {
            Path jar = Files.copy(
                    release,
                    Files.createDirectories(repository.resolve("g/agent/1")).resolve("agent-1.jar"));
            goal.dependencies.clear();
            goal.dependencies.add(new ArtifactFingerprint("g:agent", "g:agent:jar:1", false, jar, Map.of()));
            goal.set("argLine", GoalHost.Kind.VALUE, "-javaagent:" + jar).build();
        }
        assertThat(goal.runs).isEqualTo(1);
    }

    @Test
    void aPathForEachForkIsNotCached() throws IOException {
        assertThat(goal.set("argLine", GoalHost.Kind.VALUE, "-p mods${surefire.forkNumber}")
                        .build())
                .contains("not cached, because an option of its JVM names mods");
    }

    @Test
    void aClassForANewerJavaCountsInAJar() throws IOException {
        jar("lib.jar", "META-INF/versions/17/A.class", "a");
        store();

        jar("lib.jar", "META-INF/versions/17/A.class", "b");
        assertThat(goal.build()).contains("miss, META-INF/versions in lib.jar changed");
    }

    @ParameterizedTest
    @CsvSource({"a, 'hit, '", "r, 'miss, module-info.class changed'"})
    void aDescriptorForANewerJavaCountsOnlyIfItIsRead(char event, String outcome) throws IOException {
        String descriptor = "META-INF/versions/9/module-info.class";
        goal.events.add(event + "-" + goal.machine.path("lib.jar/module-info.class"));
        jar("lib.jar", descriptor, "1.0");
        goal.machine.write("main/" + descriptor, "1.0");
        store();

        jar("lib.jar", descriptor, "1.1");
        goal.machine.write("main/" + descriptor, "1.1");
        assertThat(goal.build()).contains(outcome);
    }

    @ParameterizedTest
    @CsvSource({"CI_JOB_TOKEN, true", "GITHUB_REF, true", "build.number, false"})
    void whatTheRuleNamesCounts(String name, boolean isVariable) throws IOException {
        goal.rule += ", \"variables\": \"" + name + "\", \"ignoreVariables\": \"*\"";
        store();

        if (isVariable) {
            goal.machine.variable(name, "x");
        } else {
            goal.properties.put(name, "x");
        }
        assertThat(goal.build()).contains("miss, ", name + " is new");
    }

    @Test
    void aRunThatWentThroughAllSettingsDependsOnThoseOfTheProject() throws IOException {
        goal.events.addAll(List.of("V-", "P-"));
        goal.set("environmentVariables", GoalHost.Kind.VALUE).rule += ", \"ignore\": \"environmentVariables\"";
        store();

        goal.machine.variable("CI_MODE", "x");
        goal.properties.put("env.name", "x");
        goal.parameters.put(
                "environmentVariables",
                new GoalHost.Parameter(GoalHost.Kind.VALUE, List.of(new ParameterText("/BRANCH_NAME", "x"))));
        assertThat(goal.build()).contains("miss, ", "CI_MODE", "env.name", "BRANCH_NAME");
    }
}
