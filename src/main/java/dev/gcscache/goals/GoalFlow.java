package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.outputs.GoalRecord;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.selection.ShardRun;
import dev.gcscache.goals.tests.TestReports;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Obstacle;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One execution's way through the cache: describe it, plan, and then restore a result, or run it watched and store that. */
final class GoalFlow {
    private final GoalCache cache;
    private final RuleItems items;
    private final GoalHost host;
    private final ModuleRecords records;
    private final Function<Reporter, Consumer<Outcome>> readers;
    private final Consumer<Outcome> events;
    private final Stopwatch clock = Stopwatch.start();

    GoalFlow(GoalCache cache, RuleItems items, ModuleRecords records, Function<Reporter, Consumer<Outcome>> readers) {
        this.cache = cache;
        this.items = items;
        this.host = items.goal();
        this.records = records;
        this.readers = readers;
        this.events = readers.apply(items.build().reporter());
    }

    void run() {
        items.checkNames();
        boolean isForced =
                cache.reruns.include(String.valueOf(items.build().artifactId()), host.name(), GoalKind.of(items));
        GoalSpec spec = GoalSpec.of(items, records, cache).orElse(null);
        boolean isShared = cache.shard().isPresent() && GoalKind.of(items).isDivided();
        if (isShared && !items.obstacles().isEmpty() && !Obstacle.areTrivial(items.obstacles())) {
            leave(Obstacle.words(items.obstacles()));
            return;
        } else if (spec == null) {
            runUncached(items.obstacles());
            return;
        }
        Planner planner = new Planner(spec, cache, records.of(host.id()), events);
        Plan plan = records.reach(host.id()) ? planner.again() : planner.plan(isForced);
        GoalRun run = new GoalRun(spec, cache, records, readers);
        if (plan instanceof Plan.UpToDate local) {
            hit(spec, local.unit(), local.result(), local.source(), false);
        } else if (plan instanceof Plan.Restore stored) {
            try (FoundResult found = stored.found()) {
                if (restore(found, spec::survey)) {
                    hit(spec, found.unit(), found.header(), found.source(), true);
                }
            }
        } else if (isShared && plan instanceof Plan.Run miss && !miss.mayReuse()) {
            leave(miss.why().cause().reason);
        } else if (plan instanceof Plan.Run miss) {
            try (WatchedRun watched = spec.kind().watch(spec, cache, miss.mayReuse(), events)) {
                if (!watched.isPartial()) {
                    events.accept(miss.why());
                }
                doubting(spec, miss.doubted(), () -> run.andStore(watched, miss.replaces()));
            }
        } else if (plan instanceof Plan.Verify stored) {
            try (FoundResult found = stored.found()) {
                doubting(spec, found.doubted(true), () -> verify(spec, run, found));
            }
        } else if (plan instanceof Plan.Repeat repeat) {
            spec.replay(repeat.result());
        } else {
            runUncached(List.of(new Obstacle(Obstacle.Kind.REPEATED, "")));
        }
    }

    private void runUncached(List<Obstacle> reasons) {
        events.accept(new Outcome.NotCached(host.id(), reasons));
        host.run();
    }

    /** For tests that the last job would run again. */
    private void leave(String because) {
        events.accept(Outcome.Shared.left(because));
        ShardRun.endWithoutTests(items);
    }

    /** The run tells whether it has confirmed or replaced the result. */
    private void doubting(GoalSpec spec, Plan.@Nullable Doubted stored, BooleanSupplier run) {
        boolean stands = false;
        try {
            stands = run.getAsBoolean() || stored == null || !stored.mustBeReplaced();
        } finally {
            if (!stands && stored != null) {
                Instant upTo = Collections.max(List.of(Instant.now(), stored.made()));
                cache.stores.withdraw(spec.execution(), stored.key(), upTo, events);
                if (!spec.declared().ofChoice.isEmpty()) {
                    cache.stores.withdraw(spec.execution(), spec.keyOfParts(), upTo, event -> {
                        if (event instanceof Outcome.Trouble) {
                            events.accept(event);
                        }
                    });
                }
            }
        }
    }

    private boolean verify(GoalSpec spec, GoalRun run, FoundResult found) {
        GoalRun.Comparison comparison = run.andCompare(found);
        if (comparison == GoalRun.Comparison.SAME) {
            // Later goals must see the dates that a hit would show them, or they would miss and stay unproved.
            restore(found, () -> OutputSurvey.take(spec.survey().areas(), host.id(), records, host.layout()));
        }
        return comparison != GoalRun.Comparison.WRONG;
    }

    /** Runs the goal where that fails. */
    private boolean restore(FoundResult found, IoSupplier<OutputSurvey> survey) {
        SortedMap<String, Long> files;
        try {
            files = found.files().moveIntoPlace(survey.get());
        } catch (IOException e) {
            events.accept(new Outcome.Trouble(
                    "cannot restore its result: " + CacheException.reason(e) + ". It runs instead."));
            try {
                found.files().withdraw();
            } catch (IOException worse) {
                throw CacheException.local("remove half a result of " + host.name(), worse);
            }
            host.run();
            return false;
        }
        records.put(
                host.id(),
                new GoalRecord(
                        found.unit().key().shortParts(),
                        found.source(),
                        new String(found.header().toBytes(), ISO_8859_1),
                        files));
        return true;
    }

    private void hit(GoalSpec spec, Unit unit, ResultHeader result, String source, boolean restored) {
        spec.replay(result);
        spec.kind().afterHit();
        cache.stores.noteUse(source, unit.name(), unit.key(), result, readers);
        events.accept(new Outcome.Keyed(unit.key().shortParts()));
        events.accept(new Outcome.Hit(
                result.totals(),
                restored ? source : null,
                clock.elapsed(),
                result.work().took(),
                spec.warningsOf(result),
                result.counts()));
        if (!result.job().isEmpty()) {
            Map<String, String> fates = new TreeMap<>();
            TestReports.classesOf(records.of(host.id()).files().keySet())
                    .forEach(name -> fates.put(name, Outcome.Classes.reused(result.job())));
            events.accept(new Outcome.Classes(fates));
        }
        spec.kind()
                .group()
                .filter(group -> items.build().state().isFirst("how to run the " + group))
                .ifPresent(group -> events.accept(
                        new Outcome.Note("to run the " + group + " all the same, add " + Reruns.FLAG + group)));
    }
}
