package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.GoalRecord;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.results.ResultStore;
import dev.gcscache.goals.tests.Coverage;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.GoalEvent;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** One execution's way through the cache: describe it, look its key up, and restore the result or run it and store that. */
final class GoalFlow {
    private final GoalCache cache;
    private final RuleItems items;
    private final GoalHost host;
    private final ModuleRecords records;
    private final Function<Reporter, Consumer<GoalEvent>> readers;
    private final Consumer<GoalEvent> events;
    private final Stopwatch clock = Stopwatch.start();
    private final GoalsRequest.Mode mode;

    GoalFlow(GoalCache cache, RuleItems items, ModuleRecords records, Function<Reporter, Consumer<GoalEvent>> readers) {
        this.cache = cache;
        this.items = items;
        this.host = items.goal();
        this.records = records;
        this.readers = readers;
        this.events = readers.apply(items.build().reporter());
        this.mode = cache.request.mode();
    }

    void run() {
        items.checkNames();
        DescribedGoal goal = describe().orElse(null);
        if (goal == null) {
            host.run();
            return;
        }
        boolean repeats = records.reach(host.id());
        GoalRun run = new GoalRun(goal, cache, records, readers);
        ResultSearch search = new ResultSearch(goal, cache, events);
        if (repeats) {
            repeat(goal);
        } else if (mode == GoalsRequest.Mode.REFRESH) {
            events.accept(new GoalEvent.Miss(GoalEvent.Cause.REFRESH, List.of()));
            withdrawUnless(() -> run.andStore(true), goal, goal.key(), Instant.EPOCH);
        } else if (mode != GoalsRequest.Mode.ON || !isUpToDate(goal, search)) {
            lookUp(goal, search, run);
        }
    }

    /** Runs the goal in spite of what may be stored. {@code made} is the time of that, by another machine's clock. */
    private void withdrawUnless(BooleanSupplier confirms, DescribedGoal goal, GoalKey stored, Instant made) {
        boolean stands = false;
        try {
            stands = confirms.getAsBoolean();
        } finally {
            if (!stands) {
                cache.stores.withdraw(goal.execution(), stored, Collections.max(List.of(Instant.now(), made)), events);
            }
        }
    }

    private Optional<DescribedGoal> describe() {
        Obstacle obstacle;
        try {
            return Optional.of(DescribedGoal.of(items, records, cache));
        } catch (Obstacle.Thrown thrown) {
            obstacle = thrown.obstacle();
        } catch (IOException e) {
            obstacle = Obstacle.unreadable(e);
        } catch (CancelledException e) {
            throw e;
        } catch (RuntimeException e) {
            // Even a Maven that behaves as none did before must not keep the goal from running.
            obstacle = new Obstacle(
                    Obstacle.Kind.UNREADABLE,
                    "its inputs are not known: "
                            + (e instanceof CacheException ? String.valueOf(e.getMessage()) : e.toString())
                                    .replaceFirst("\\.$", ""));
        }
        events.accept(new GoalEvent.NotCached(List.of(obstacle)));
        return Optional.empty();
    }

    /** A fork, or a second phase on the command line. What other goals have since done to the files stays. */
    private void repeat(DescribedGoal goal) {
        GoalRecord record = records.of(host.id());
        Optional<ResultHeader> result =
                recorded(record, goal.reading(record.parts().keySet()));
        if (result.isPresent()
                && record.files().keySet().stream()
                        .allMatch(name -> Files.exists(goal.survey().areas().path(name), NOFOLLOW_LINKS))) {
            goal.replay(result.get());
        } else {
            events.accept(new GoalEvent.NotCached(List.of(new Obstacle(Obstacle.Kind.REPEATED, ""))));
            host.run();
        }
    }

    private static Optional<ResultHeader> recorded(GoalRecord record, DescribedGoal goal) {
        try {
            return Optional.of(ResultHeader.of(
                    record.header().getBytes(ISO_8859_1), goal.key().digest()));
        } catch (DamagedException other) {
            return Optional.empty();
        }
    }

    private boolean isUpToDate(DescribedGoal goal, ResultSearch search) {
        GoalRecord record = records.of(host.id());
        if (!cache.stores.trusts(record.source()) || !goal.survey().isAsRecorded(record)) {
            return false;
        }
        DescribedGoal now = goal.reading(record.parts().keySet());
        Optional<ResultHeader> result = recorded(record, now).filter(header -> search.stands(header, record.source()));
        result.ifPresent(header -> hit(goal, now.key(), header, record.source(), false));
        return result.isPresent();
    }

    private void lookUp(DescribedGoal goal, ResultSearch search, GoalRun run) {
        FoundResult found = search.find().orElse(null);
        if (found == null) {
            events.accept(search.refusal().orElseGet(() -> explain(goal, search)));
            GoalEvent.Cause refused =
                    search.refusal().map(GoalEvent.Miss::cause).orElse(null);
            if (refused == GoalEvent.Cause.EXPIRED || refused == GoalEvent.Cause.TOO_SLOW) {
                // A build with another maxAge, or on a quicker line, would take that result.
                withdrawUnless(
                        () -> run.andStore(search.mustReplace()) || refused == GoalEvent.Cause.TOO_SLOW,
                        goal,
                        goal.key(),
                        Instant.EPOCH);
            } else {
                run.andStore(search.mustReplace());
            }
            return;
        }
        try (found) {
            List<String> inTheWay = found.inTheWay();
            if (!inTheWay.isEmpty()) {
                events.accept(new GoalEvent.Miss(
                        GoalEvent.Cause.FILES_IN_THE_WAY,
                        inTheWay.stream()
                                .map(name -> new InputChange(name, InputChange.Kind.NEW))
                                .toList()));
                // Those files keep the run from being stored, so only its failure says anything of the result.
                withdrawUnless(
                        () -> {
                            run.andStore(false);
                            return true;
                        },
                        goal,
                        found.key(),
                        found.header().made());
            } else if (mode != GoalsRequest.Mode.VERIFY) {
                if (restore(found, goal::survey)) {
                    hit(goal, found.key(), found.header(), found.source(), true);
                }
            } else {
                withdrawUnless(
                        () -> verify(goal, run, found),
                        goal,
                        found.key(),
                        found.header().made());
            }
        }
    }

    private boolean verify(DescribedGoal goal, GoalRun run, FoundResult found) {
        GoalRun.Comparison comparison = run.andCompare(found);
        if (comparison == GoalRun.Comparison.SAME) {
            // Later goals must see the dates that a hit would show them, or they would miss and stay unproved.
            restore(found, () -> OutputSurvey.take(goal.survey().areas(), host.id(), records, host.layout()));
        }
        return comparison != GoalRun.Comparison.WRONG;
    }

    /** Runs the goal where that fails. */
    private boolean restore(FoundResult found, IoSupplier<OutputSurvey> survey) {
        SortedMap<String, Long> files;
        try {
            files = found.files().moveIntoPlace(survey.get());
        } catch (IOException e) {
            events.accept(new GoalEvent.Trouble(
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
                        found.key().shortParts(),
                        found.source(),
                        new String(found.header().toBytes(), ISO_8859_1),
                        files));
        return true;
    }

    private void hit(DescribedGoal goal, GoalKey key, ResultHeader result, String source, boolean restored) {
        goal.replay(result);
        try {
            for (Coverage coverage :
                    items.rule().runsTests() ? Coverage.of(items).stream().toList() : List.<Coverage>of()) {
                coverage.replay();
            }
        } catch (IOException e) {
            throw CacheException.local("write the data of JaCoCo", e);
        }
        cache.stores.noteUse(source, goal.execution(), key, result, readers);
        events.accept(new GoalEvent.Keyed(key.shortParts()));
        events.accept(new GoalEvent.Hit(
                result.totals(),
                restored ? source : null,
                clock.elapsed(),
                result.work().took(),
                goal.warningsOf(result),
                result.counts()));
    }

    /** Compares with the last run in this checkout, or else with the last one that a branch has stored. */
    private GoalEvent.Miss explain(DescribedGoal goal, ResultSearch search) {
        List<InputChange> changes = changes(goal, records.of(host.id()).parts());
        for (ResultStore store : cache.stores.toRead()) {
            changes = changes.isEmpty()
                    ? changes(goal, cache.stores.reading(store, () -> store.latest(goal.execution()), Map.of(), events))
                    : changes;
        }
        GoalEvent.Cause unchanged = search.isWithdrawn() ? GoalEvent.Cause.WITHDRAWN : GoalEvent.Cause.NO_RESULT;
        return new GoalEvent.Miss(changes.isEmpty() ? unchanged : GoalEvent.Cause.CHANGED, changes);
    }

    private static List<InputChange> changes(DescribedGoal goal, Map<String, String> earlier) {
        return earlier.isEmpty()
                ? List.of()
                : goal.reading(earlier.keySet()).key().changesFrom(earlier);
    }
}
