package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.AgentJar;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.ResultStores;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.goals.selection.Workload;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.report.BuildSummary;
import dev.gcscache.report.Obstacle;
import dev.gcscache.report.Outcome;
import dev.gcscache.report.OutcomeLog;
import dev.gcscache.session.Build;
import dev.gcscache.session.SlowHashes;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cache of goals for the length of a build. */
public final class GoalCache {
    final GoalsRequest request;
    final ResultStores stores;
    final SlowHashes slowHashes;
    final Reruns reruns;
    final Fingerprints fingerprints = new Fingerprints();

    /** Empty unless the build is a shard. */
    final Optional<Workload> workload;

    private final Rules rules;
    private final Build build;
    private final BuildSummary summary;
    private final Map<Path, ModuleRecords> records = new ConcurrentHashMap<>();

    private @Nullable Path agent;
    private @Nullable KnownSecrets secrets;

    /** {@code build} is at the top of the project. */
    public GoalCache(GoalsRequest request, Rules rules, Build build) {
        this.request = request;
        this.rules = rules;
        this.build = build;
        this.summary = new BuildSummary(build.state());
        this.slowHashes = new SlowHashes(request.store().home());
        this.reruns = new Reruns(request.rerun());
        this.stores = new ResultStores(request, build);
        shard().ifPresent(stores::checkWritable);
        this.workload = shard().map(Workload::new);
    }

    public Optional<Shard> shard() {
        return Optional.ofNullable(request.shard());
    }

    /** What the shards of one build have in common, and those of the next commit do not. */
    String sources(GoalSpec goal) {
        return build.state().local(SourceStates.class, SourceStates::new).ofSources(build.baseDir(), goal, this);
    }

    synchronized Path agent() throws IOException {
        if (agent == null) {
            agent = AgentJar.in(request.store().home());
        }
        return agent;
    }

    /** Only a goal that has run needs them. */
    synchronized KnownSecrets secrets() {
        if (secrets == null) {
            secrets = new KnownSecrets(build);
        }
        return secrets;
    }

    public Rules rules() {
        return rules;
    }

    /** What earlier goals have written in the module in {@code baseDir}. */
    public ModuleRecords recordsOf(Path baseDir) {
        return records.computeIfAbsent(
                baseDir, module -> ModuleRecords.read(request.store().home(), module, build.reporter()));
    }

    /** What no module's build makes, though it may lie inside the module. */
    public List<Path> privatePaths() {
        return Stream.concat(request.store().privatePaths(build).stream(), Stream.of(build.repository()))
                .toList();
    }

    /** Runs the goal of the module in {@code baseDir}, or stands in for it. {@code reader} gets its events too. */
    public void take(GoalHost goal, Rule rule, Path baseDir, String artifactId, Consumer<Outcome> reader) {
        String name = artifactId + " " + goal.name();
        new GoalFlow(
                        this,
                        new RuleItems(rule, goal, build.in(baseDir, artifactId)),
                        recordsOf(baseDir),
                        reporter -> new OutcomeLog(name, reporter)
                                .andThen(summary.ofGoal(name))
                                .andThen(reader))
                .run();
    }

    /** The reasons against caching an execution that can be told before the build. */
    public static List<Obstacle> forecast(RuleItems items) {
        try {
            items.checkCacheable();
            GoalKind.of(items).outputs();
            return items.obstacles();
        } catch (IOException e) {
            return List.of(Obstacle.unreadable(e));
        }
    }

    /** Tells it the modules of the build, in their order. */
    public void expect(List<String> modules) {
        stores.setModules(modules);
        workload.ifPresent(shards -> shards.expect(modules.size()));
    }

    /** Call once, before the build's resources are closed. Throws if {@code verify} has found a result that would have been wrong. */
    public void close() {
        reruns.warnOfUnreached(build.reporter());
        stores.close(new OutcomeLog("gcs-cache", build.reporter()));
        if (!summary.wrong().isEmpty()) {
            throw new CacheException("The stored results of these goals differ from what they make: "
                    + String.join("; ", summary.wrong())
                    + ". They are withdrawn. Add what the goals read to their rules in " + Rules.FILE
                    + ", or name files that differ in every run under varying.");
        }
    }
}
