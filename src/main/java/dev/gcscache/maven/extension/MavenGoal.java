package dev.gcscache.maven.extension;

import dev.gcscache.entry.Effect;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.maven.model.Artifacts;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.ModelText;
import dev.gcscache.maven.model.ModuleLayouts;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.PluginFingerprint;
import dev.gcscache.maven.model.ProjectDependencies;
import dev.gcscache.maven.model.ProjectModel;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Shows the core an execution whose turn has come. */
final class MavenGoal implements GoalHost {
    private static final Pattern PATH_TYPE = Pattern.compile("java\\.(io\\.File|nio\\.file\\.Path)(\\[])?");

    private final Invocation invocation;
    private final MavenServices services;
    private final MojoExecution execution;
    private final MavenProject project;

    /** The goal may put another in its place. */
    private final String pom;

    private final Configuration configuration;
    private final ProjectModel model;
    private final Map<String, Parameter> parameters = new TreeMap<>();
    private final TestPlugin tests;
    private final Optional<FailsafeSummary> summary;
    private @Nullable ModuleLayout layout;
    private @Nullable List<ArtifactFingerprint> dependencies;
    private @Nullable String modelBefore;
    private boolean repeated;

    MavenGoal(Invocation invocation, MavenServices services) {
        this.invocation = invocation;
        this.services = services;
        this.execution = invocation.execution();
        this.project = invocation.project();
        this.pom = String.valueOf(project.getFile());
        this.configuration = Configuration.of(execution, invocation.session());
        this.model = new ProjectModel(invocation.session(), project, services.helper);
        for (var declared : Objects.requireNonNullElse(
                execution.getMojoDescriptor().getParameters(),
                List.<org.apache.maven.plugin.descriptor.Parameter>of())) {
            Parameter parameter = configuration.parameter(declared.getName());
            parameters.put(
                    declared.getName(),
                    PATH_TYPE.matcher(String.valueOf(declared.getType())).matches()
                            ? new Parameter(Kind.PATH, parameter.values())
                            : parameter);
        }
        this.tests = new TestPlugin(invocation, new TreeMap<>(parameters));
        this.summary = tests.summary();
        summary.filter(FailsafeSummary::isShared)
                .ifPresent(shared -> parameters.put(
                        FailsafeSummary.PARAMETER,
                        new Parameter(
                                Kind.PATH,
                                List.of(new ParameterText("", shared.share().toString())))));
    }

    @Override
    public String id() {
        return execution.getGroupId() + ":" + execution.getArtifactId() + ":" + execution.getGoal() + "@"
                + execution.getExecutionId();
    }

    @Override
    public String module() {
        return SessionState.idOf(project);
    }

    @Override
    public String name() {
        return nameOf(execution);
    }

    static String nameOf(MojoExecution execution) {
        String id = String.valueOf(execution.getExecutionId());
        boolean plain = id.startsWith("default") || id.equals(execution.getGoal());
        return Objects.toString(
                        execution.getMojoDescriptor().getPluginDescriptor().getGoalPrefix(), execution.getArtifactId())
                + ":" + execution.getGoal() + (plain ? "" : "@" + id);
    }

    @Override
    public List<Obstacle> obstacles() {
        if (usesMaven4Api()) {
            return List.of(new Obstacle(Obstacle.Kind.CONDITION, "the plugin is written for the new API of Maven 4"));
        }
        String unseen = fingerprint().unseen().orElse(null);
        if (unseen != null) {
            return List.of(new Obstacle(
                    Obstacle.Kind.CONDITION,
                    "the plugin runs on " + unseen + ", which may change. Name that among the plugin's dependencies"));
        }
        return execution.getArtifactId().contains("protobuf")
                        && new Toolchains(invocation.session(), project, services)
                                .chosen("protobuf")
                                .isPresent()
                ? List.of(new Obstacle(Obstacle.Kind.CONDITION, "a toolchain provides protoc"))
                : List.of();
    }

    @Override
    public String plugin() {
        return fingerprint().ofAll();
    }

    private PluginFingerprint fingerprint() {
        return new PluginFingerprint(execution, new PluginCatalog(invocation.session(), services.plugins));
    }

    /** Such a goal changes the project in ways that {@link ProjectModel} does not see. */
    private boolean usesMaven4Api() {
        try {
            return (Boolean) MojoDescriptor.class.getMethod("isV4Api").invoke(execution.getMojoDescriptor());
        } catch (ReflectiveOperationException maven3) {
            return false;
        }
    }

    @Override
    public Map<String, Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<String> evaluate(String expression) {
        if (expression.equals("${sharedSummaryFile}")) {
            return summary
                    .filter(FailsafeSummary::isShared)
                    .map(shared -> shared.file().toString())
                    .stream()
                    .toList();
        }
        if (expression.equals("${project.file}")) {
            return List.of(pom);
        }
        if (expression.equals("${reactorProjects.file}")) {
            return invocation.session().getProjects().stream()
                    .map(module -> String.valueOf(module.getFile()))
                    .toList();
        }
        // Javadoc links to the modules on which the project depends.
        return !expression.equals("${reactorProjects.url}")
                ? configuration.texts(expression)
                : invocation.session().getProjects().stream()
                        .filter(module -> module.getUrl() != null
                                && project.getArtifactMap().containsKey(SessionState.idOf(module)))
                        .map(MavenProject::getUrl)
                        .toList();
    }

    @Override
    public List<ArtifactFingerprint> dependencies() {
        if (dependencies == null) {
            dependencies = Text.stripToNull(execution.getMojoDescriptor().getDependencyResolutionRequired()) == null
                    ? List.of()
                    : project.getArtifacts().stream()
                            .map(new Artifacts(invocation.session())::describe)
                            .toList();
        }
        return dependencies;
    }

    @Override
    public List<ArtifactFingerprint> allDependencies() {
        return new ProjectDependencies(invocation.session(), project, services.resolver)
                .all().stream()
                        .map(new Artifacts(invocation.session())::describe)
                        .toList();
    }

    @Override
    public List<ArtifactFingerprint> resolve(Parameter coordinates) {
        return new NamedArtifacts(invocation.session(), project, services.system)
                .of(
                        coordinates.values(),
                        texts("annotationProcessorPathsUseDepMgmt").contains("true"));
    }

    @Override
    public String model() throws IOException {
        // What the goal itself adds to the project is no input.
        if (modelBefore == null) {
            modelBefore = new ModelText(model).whole();
        }
        return modelBefore;
    }

    @Override
    public String buildTime() {
        return new ModelText(model).buildTime();
    }

    @Override
    public List<Path> toolchains() {
        return new Toolchains(invocation.session(), project, services)
                .java(parameters.getOrDefault("jdkToolchain", new Parameter(Kind.VALUE, List.of())));
    }

    private List<String> texts(String parameter) {
        return Optional.ofNullable(parameters.get(parameter))
                .map(Parameter::texts)
                .orElse(List.of());
    }

    @Override
    public ModuleLayout layout() {
        if (layout == null) {
            layout = new ModuleLayouts(invocation.session())
                    .beforeWork(
                            project,
                            project.getBasedir().toPath().toAbsolutePath().normalize(),
                            execution,
                            List.of(execution));
        }
        return layout;
    }

    @Override
    public ProjectState state() {
        return model.stateOfGoal();
    }

    @Override
    public void apply(Effect effect) {
        model.apply(effect);
    }

    @Override
    public Map<String, String> userProperties() {
        return ProjectModel.texts(invocation.session().getUserProperties());
    }

    @Override
    public List<String> run() {
        if (repeated) {
            LoggerFactory.getLogger(MavenGoal.class).info("These tests have had their turn in this build.");
            return List.of();
        }
        List<String> warnings = new ArrayList<>(WarningListener.during(invocation::proceed));
        if (execution.getArtifactId().equals("maven-checkstyle-plugin")
                && texts("consoleOutput").contains("true")) {
            texts("outputFile")
                    .forEach(file -> warnings.addAll(CheckstyleReport.findings(
                            project.getBasedir().toPath().resolve(file))));
        }
        return warnings;
    }

    @Override
    public List<String> run(String jvmOption, String exclusion) {
        return tests.with(jvmOption, exclusion, summary, this::run);
    }

    @Override
    public boolean canSkipClasses() {
        return tests.canSkipClasses();
    }

    @Override
    public void afterTests() {
        summary.ifPresent(FailsafeSummary::add);
    }

    @Override
    public List<Obstacle> checkTests() {
        List<Obstacle> obstacles = tests.obstacles();
        repeated = obstacles.isEmpty() && tests.isRepeated();
        return repeated ? List.of(new Obstacle(Obstacle.Kind.REPEATED, "")) : obstacles;
    }

    @Override
    public Map<String, String> jvmProperties() {
        return ProjectModel.texts(invocation.session().getSystemProperties());
    }

    @Override
    public String forkDefaults() throws IOException {
        return tests.forkDefaults();
    }
}
