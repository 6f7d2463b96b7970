package dev.gcscache.goals;

import dev.gcscache.entry.Effect;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.machine.Tasks;
import dev.gcscache.report.BuildSummary;
import dev.gcscache.report.Obstacle;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.settings.GoalSettings;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * A generator in a {@link Workspace}: for each file in {@code src}, it writes one in capitals to {@code target/out}. Each
 * call of {@link #build} is a build of its own.
 */
final class FakeGoal implements GoalHost {
    static final String RULE = "\"inputs\": \"from\", \"outputs\": \"to\"";

    final Workspace machine;
    final Map<String, Parameter> parameters = new TreeMap<>();
    final Map<String, String> settings = new HashMap<>(Map.of("goals", "on", "branch", "main"));
    final List<ArtifactFingerprint> dependencies = new ArrayList<>();
    final List<Effect> effects = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<Path> sourceRoots = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    final Map<String, String> properties = new HashMap<>();
    final Map<String, String> key = new HashMap<>();
    final Map<String, String> expressions = new HashMap<>();
    String goalName = "all";
    String model = "";
    String rule = RULE;
    Tasks.Task before = () -> {};
    Tasks.Task also = () -> {};
    String agentOption = "";
    boolean isBuiltIn;
    int runs;
    private String execution = "default";
    private Instant start;

    /** A CI machine with one source. */
    FakeGoal(Workspace machine) throws IOException {
        this.machine = machine.variable("CI", "true").write("pom.xml", "").write("src/a.txt", "a");
        set("from", Kind.PATH, machine.path("src").toString());
        set("to", Kind.PATH, machine.path("target/out").toString());
        for (String name : List.of("bucketUrl", "endpoint", "retryDelay", "maxRetryDelay")) {
            Optional.ofNullable(machine.options().text(name)).ifPresent(value -> settings.put(name, value));
        }
    }

    FakeGoal set(String name, Kind kind, String... texts) {
        parameters.put(
                name,
                new Parameter(
                        kind,
                        Stream.of(texts)
                                .map(text -> new ParameterText("", text))
                                .toList()));
        return this;
    }

    FakeGoal with(String setting, String value) {
        settings.put(setting, value);
        return this;
    }

    FakeGoal ofADeveloper() {
        machine.variable("CI", "false");
        return this;
    }

    /** Returns the log. */
    String build() throws IOException {
        return build(List.of(execution));
    }

    /** The same with several executions, each of which has its own folder for outputs. */
    String build(List<String> executions) throws IOException {
        machine.write(Rules.FILE, "{\"rules\": [{\"plugin\": \"shout\", \"goals\": \"all\", " + rule + "}]}");
        effects.clear();
        // Files get their times from a coarser clock.
        CancelledException.sleep(Duration.ofMillis(15));
        start = Instant.now();
        CancelledException.sleep(Duration.ofMillis(15));
        before.run();
        try (BuildResources shared = BuildResources.lasting()) {
            Build build = machine.sharing(shared).build();
            Map<String, String> typed = new HashMap<>();
            settings.forEach((name, value) -> typed.put("gcs-cache." + name, value));
            Rules rules = Rules.read(machine.module());
            GoalCache cache = new GoalCache(GoalSettings.read(typed, build).orElseThrow(), rules, build);
            try {
                for (String id : executions) {
                    execution = id;
                    if (executions.size() > 1) {
                        set("to", Kind.PATH, machine.path("target/" + id).toString());
                    }
                    cache.take(
                            this,
                            rules.find("com.acme:shout", "all", "default")
                                    .map(found ->
                                            isBuiltIn ? new Rule(true, true, found.items(), found.conditions()) : found)
                                    .orElseThrow(),
                            machine.module(),
                            "shop",
                            event -> {
                                if (event instanceof Outcome.Keyed keyed) {
                                    key.putAll(keyed.parts());
                                }
                            });
                }
            } finally {
                cache.close();
            }
            new BuildSummary(build.state()).lines().forEach(build.reporter()::info);
        } finally {
            machine.sharing(BuildResources.none());
        }
        return machine.log().text();
    }

    @Override
    public List<String> run() {
        runs++;
        try (Stream<Path> sources = Files.list(machine.path("src"))) {
            for (Path source : sources.filter(Files::isRegularFile).toList()) {
                String to = parameters.get("to").texts().get(0);
                machine.write(
                        machine.module().relativize(Path.of(to)) + "/" + source.getFileName(),
                        Files.readString(source).toUpperCase(Locale.ROOT));
            }
            also.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return warnings;
    }

    @Override
    public Map<String, String> userProperties() {
        return properties;
    }

    @Override
    public List<Obstacle> checkTests() {
        return List.of();
    }

    @Override
    public List<Obstacle> obstacles() {
        return List.of();
    }

    @Override
    public Map<String, String> jvmProperties() {
        return Map.of();
    }

    @Override
    public String forkDefaults() {
        return "";
    }

    /** Writes what the agent and Surefire would. */
    @Override
    public List<String> run(String jvmOption, String exclusion) {
        runs++;
        agentOption = jvmOption;
        try {
            also.run();
            machine.write(
                    "target/out/TEST-a.xml",
                    "<testsuite><properties><property value='secret'/></properties><testcase/></testsuite>");
            Files.writeString(
                    Path.of(URI.create(jvmOption.replaceAll(".*=|\"", ""))).resolve("0.events"),
                    "[-a\0]-a\0" + String.join("\0", events) + "\0");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return warnings;
    }

    @Override
    public String id() {
        return "com.acme:shout:" + goalName + "@" + execution;
    }

    @Override
    public String module() {
        return "com.acme:shop";
    }

    @Override
    public String name() {
        return "shout:all";
    }

    @Override
    public String plugin() {
        return "1.0";
    }

    @Override
    public Map<String, Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<String> evaluate(String expression) {
        return expressions.containsKey(expression) ? List.of(expressions.get(expression)) : List.of();
    }

    @Override
    public List<ArtifactFingerprint> dependencies() {
        return dependencies;
    }

    @Override
    public List<ArtifactFingerprint> allDependencies() {
        return dependencies;
    }

    @Override
    public List<ArtifactFingerprint> resolve(Parameter coordinates) {
        return List.of();
    }

    @Override
    public String model() {
        return model;
    }

    @Override
    public List<Path> toolchains() {
        return List.of();
    }

    @Override
    public ModuleLayout layout() {
        return new ModuleLayout(machine.path("target"), sourceRoots, List.of(), start);
    }

    @Override
    public ProjectState state() {
        return new ProjectState(List.copyOf(effects), Map.of());
    }

    @Override
    public void apply(Effect effect) {
        effects.add(effect);
    }
}
