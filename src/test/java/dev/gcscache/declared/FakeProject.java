package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A module on a machine of its own, with the executions {@code gen@one} and, if it is given, {@code gen@two}. */
final class FakeProject implements HostProject {
    final Workspace machine;
    final Map<String, String> fixed = new HashMap<>(Map.of("the project's pom", "pom.xml"));
    final List<Effect> additions = new ArrayList<>();
    final List<String> ran = new ArrayList<>();
    final Map<String, String> properties = new HashMap<>();
    String version = "1.0";
    String phase = "compile";
    String plugin = "1.0";
    String pluginDependencies = "";
    String dependencies = "a:b:1";

    private final Map<String, Map<String, String>> parameters = new LinkedHashMap<>();
    private final Map<String, IoConsumer<FakeProject>> actions = new HashMap<>();
    private CachedExecutions cache = new CachedExecutions();

    FakeProject(TestStore store) throws IOException {
        machine = store.machine()
                .set("directories", "out")
                .set("checksumValue", "1")
                .set("cacheableExecutions", "gen");
        step("one", project -> project.machine.write("out/A.java", "made"));
    }

    FakeProject step(String id, IoConsumer<FakeProject> action) {
        parameters.putIfAbsent(id, new HashMap<>(Map.of("option", "a", "skip", "false")));
        actions.put(id, action);
        return this;
    }

    /** Lets the first step make its file and then do more. */
    FakeProject also(IoConsumer<FakeProject> more) {
        return step("one", project -> {
            machine.write("out/A.java", "made");
            more.accept(project);
        });
    }

    /** {@code @} stands for the module's path. */
    FakeProject configure(String id, String parameter, String value) {
        parameters.get(id).put(parameter, local(value));
        return this;
    }

    private String local(String text) {
        return text.replace("@/", machine.module() + "/").replace("~/", machine.userHome() + "/");
    }

    Effect effect(Effect.Kind kind, String subject, String value) {
        return switch (kind) {
            case PROPERTY -> new Effect("", kind, subject, Map.of(Effect.VALUE, local(value)));
            case ARTIFACT -> new Effect("", kind, local(subject), Map.of(Effect.TYPE, "zip", Effect.CLASSIFIER, value));
            case RESOURCES, TEST_RESOURCES -> new Effect("", kind, local(subject), Map.of(Effect.TARGET_PATH, value));
            default -> new Effect("", kind, local(subject), Map.of());
        };
    }

    /** A new build that passes through all steps. Returns its log. */
    String build() {
        return restart().pass(parameters.keySet().toArray(String[]::new));
    }

    /** A new build, before its first step. */
    FakeProject restart() {
        cache = new CachedExecutions();
        additions.clear();
        ran.clear();
        return this;
    }

    /** Moves the execution to the end of the pom. */
    void moveLast(String id) {
        parameters.put(id, parameters.remove(id));
    }

    /** Goes on with the same build. */
    String pass(String... ids) {
        StringBuilder log = new StringBuilder();
        for (String id : ids) {
            machine.goals()
                    .cached(
                            cache,
                            new CachedExecutions.Arrival(this, this, Step.name("gen@" + id, "run"), () -> run(id)));
            log.append(machine.log().text()).append('\n');
        }
        return log.toString();
    }

    private void run(String id) {
        ran.add(id);
        try {
            actions.get(id).accept(this);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        parameters.forEach((id, values) -> {
            Map<String, List<ParameterText>> texts = new TreeMap<>();
            values.forEach((name, text) -> texts.put(name, List.of(new ParameterText("", text))));
            steps.add(new Step(
                    "gen@" + id,
                    Set.of("gen", "gen@" + id),
                    "run",
                    phase,
                    plugin,
                    pluginDependencies,
                    texts,
                    new Step.ImplicitInputs(
                            Map.of(),
                            Map.of(Step.ImplicitInputs.CLASSES, machine.path("target/classes")),
                            Map.copyOf(properties))));
        });
        return steps;
    }

    @Override
    public String dependencies() {
        return dependencies;
    }

    @Override
    public Map<String, String> identity() {
        return Map.of(WorkKey.COORDINATES, "acme:shop:" + version);
    }

    @Override
    public ProjectState state() {
        return new ProjectState(List.copyOf(additions), Map.copyOf(fixed));
    }

    @Override
    public void apply(Effect effect) {
        additions.add(new Effect("", effect.kind(), effect.subject(), effect.details()));
    }
}
