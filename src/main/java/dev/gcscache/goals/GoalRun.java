package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.entry.Effect;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.ChangedException;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.outputs.GoalRecord;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.outputs.OutputCapture;
import dev.gcscache.goals.outputs.OutputComparison;
import dev.gcscache.goals.results.NewResult;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.PortableEffects;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Allowance;
import dev.gcscache.report.Obstacle;
import dev.gcscache.report.Outcome;
import dev.gcscache.report.OutcomeLog;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.SecretSearch;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs a goal as it would run in a fresh checkout, and keeps or checks what it makes. */
record GoalRun(GoalSpec goal, GoalCache cache, ModuleRecords records, Function<Reporter, Consumer<Outcome>> readers) {
    /**
     * What a run has made.
     *
     * @param kept the files of earlier runs that stay
     * @param key with what it has read
     * @param obstacles why it is no result
     */
    private record Ran(
            SortedMap<String, Long> files,
            Map<String, Long> kept,
            GoalKey key,
            WorkDone work,
            List<String> warnings,
            String counts,
            List<Obstacle> obstacles) {}

    /** What a run says of a stored result. */
    enum Comparison {
        /** It can take the place of what the goal has made. */
        SAME,
        NOT_WRONG,
        WRONG
    }

    /** Tells whether it has made a result, and given that to the stores. */
    boolean andStore(WatchedRun watched, boolean replaces) {
        boolean isStored = run(watched, true)
                .flatMap(ran -> afterwards(() -> store(ran, watched.isPartial(), replaces)))
                .orElse(false);
        afterwards(() -> {
            watched.end(isStored);
            return true;
        });
        return isStored;
    }

    /** The goal has done its work, so no trouble of the cache's own fails the build unless the user asks for that. */
    private <T> Optional<T> afterwards(IoSupplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (ChangedException e) {
            refuse(e.file() + " changed after the goal had ended");
        } catch (CancelledException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            String reason = CacheException.reason(e).replaceFirst("\\.$", "");
            if (cache.request.failOnError()) {
                throw new CacheException("Cannot keep the result of " + host().name() + ": " + reason + ".", e);
            }
            report(new Outcome.Trouble("cannot keep its result: " + reason + "."));
        }
        return Optional.empty();
    }

    private boolean store(Ran ran, boolean isPartial, boolean replaces) throws IOException {
        Map<String, String> secrets = cache.secrets().of(goal);
        SecretSearch search = new SecretSearch(secrets, SecretSearch.Forms.NONE);
        List<Obstacle> obstacles = new ArrayList<>();
        for (Obstacle obstacle : ran.obstacles) {
            obstacles.add(obstacle.masked(search));
        }
        search.firstIn(ran.key.reads() + " " + ran.work.effects())
                .ifPresent(secret -> obstacles.add(new Obstacle(
                        Obstacle.Kind.CONDITION,
                        "the name of what it read, or what it adds to the project, holds " + secret)));
        // What stands in for the rest has made the files, or will make them in another job.
        obstacles.removeIf(obstacle -> isPartial && obstacle.isTrivial());
        ResultPacking packing = new ResultPacking(goal, cache.request, ran.files);
        if (!obstacles.isEmpty()) {
            // Otherwise this would show only in the build after the user has allowed the rest.
            if (obstacles.stream().allMatch(Allowance::exists)) {
                packing.secretIn(secrets).ifPresent(why -> obstacles.add(new Obstacle(Obstacle.Kind.CONDITION, why)));
            }
            report(new Outcome.NotStored(host().id(), obstacles));
            return false;
        } else if (isPartial) {
            return false;
        }
        ResultHeader header = new ResultHeader(
                ran.key.digest(),
                Instant.now(),
                ran.work,
                ran.warnings.isEmpty()
                        ? List.of()
                        : GoalSpec.storable(
                                ran.warnings,
                                new SecretSearch(cache.secrets().forWarningsOf(goal), SecretSearch.Forms.ALL)),
                ran.counts,
                goal.paths(),
                packing.checkFiles(),
                0,
                cache.request.job());
        if (cache.stores.isReadOnly()) {
            record(ran.key, header.toBytes(), ran.files, ran.kept);
            return true;
        }
        ResultFile file = new ResultFile();
        try {
            Optional<String> objection = packing.pack(header, secrets, file);
            // Files that no other checkout may get are still up to date in this one.
            record(ran.key, header.toBytes(), ran.files, ran.kept);
            if (objection.isPresent()) {
                file.close();
                refuse(objection.get());
                return false;
            }
            RestlessInputs.Finding restless = new RestlessInputs(goal, cache)
                    .in(ran.key.shortParts(), cache.stores.ownHistory(goal.execution(), this::report));
            restless.warnings().forEach(this::report);
            cache.stores.put(new NewResult(goal.execution(), ran.key, file, replaces, restless.sources()), readers);
            return true;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    Comparison andCompare(FoundResult stored) {
        try (WatchedRun watched = goal.kind().watch(goal, cache, false, this::report)) {
            return run(watched, false)
                    .flatMap(ran -> afterwards(() -> compare(ran, stored)))
                    .orElse(Comparison.NOT_WRONG);
        }
    }

    private Comparison compare(Ran ran, FoundResult stored) {
        List<String> differences = new ArrayList<>();
        try {
            differences.addAll(OutputComparison.differences(
                    stored.files(), ran.files.keySet(), goal.survey().areas()));
        } catch (IOException e) {
            differences.add(Obstacle.unreadable(e).words());
        }
        if (!Set.copyOf(ran.work.effects())
                .equals(Set.copyOf(stored.header().work().effects()))) {
            differences.add("what it adds to the project differs");
        }
        if (!ran.counts.equals(stored.header().counts())) {
            differences.add(ran.obstacles.isEmpty() ? "the counts of its tests differ" : Obstacle.words(ran.obstacles));
        }
        report(new Outcome.Verified(differences));
        if (!differences.isEmpty()) {
            return Comparison.WRONG;
        }
        cache.stores.noteUse(stored.source(), goal.execution(), stored.unit().key(), stored.header(), readers);
        return ran.obstacles.isEmpty() && ran.counts.isEmpty() ? Comparison.SAME : Comparison.NOT_WRONG;
    }

    /** Empty if the module's files cannot be watched. The goal has then run all the same. */
    private Optional<Ran> run(WatchedRun watched, boolean stores) {
        OutputCapture capture;
        try {
            capture = OutputCapture.begin(goal.survey());
        } catch (IOException e) {
            report(new Outcome.NotStored(host().id(), List.of(Obstacle.unreadable(e))));
            host().run();
            return Optional.empty();
        }
        ProjectState before = host().state();
        Stopwatch clock = Stopwatch.start();
        List<String> warnings;
        try {
            warnings = watched.run();
        } catch (RuntimeException failure) {
            // What a failed run leaves is its own too, and the parts that have passed are stored.
            try {
                if (stores && watched.hasParts() && !(failure instanceof CancelledException)) {
                    afterwards(() -> judge(capture, before, watched, true, Duration.ZERO, List.of()));
                } else {
                    keep(capture, capture.end());
                }
            } catch (RuntimeException lesser) {
                failure.addSuppressed(lesser);
            }
            throw failure;
        }
        Duration took = clock.elapsed().truncatedTo(ChronoUnit.MILLIS);
        return afterwards(() -> judge(capture, before, watched, stores, took, warnings));
    }

    private Ran judge(
            OutputCapture capture,
            ProjectState before,
            WatchedRun watched,
            boolean stores,
            Duration took,
            List<String> warnings) {
        OutputCapture.Made made = capture.end();
        WorkDone work = WorkDone.UNKNOWN;
        GoalKey key = goal.key();
        List<Obstacle> obstacles = new ArrayList<>();
        Map<String, Long> kept;
        try {
            ProjectState after = host().state();
            List<Effect> effects = goal.effects(before, after);
            work = new WorkDone(Map.of(), false, took, effects);
            Trace trace = watched.trace(made.files().keySet());
            key = key.with(trace.obstacles().isEmpty() ? trace.inputs() : Map.of());
            // A goal that could not be followed may have made its files elsewhere.
            made.objections().stream()
                    .filter(one -> !one.isTrivial()
                            || (trace.obstacles().isEmpty() && !goal.kind().mayMakeNothing()))
                    .forEach(obstacles::add);
            obstacles.addAll(trace.obstacles());
            PortableEffects.beyondReplay(before, after, "")
                    .or(() -> goal.objection(effects))
                    .ifPresent(why -> obstacles.add(new Obstacle(Obstacle.Kind.NOT_REPLAYABLE, why.cause())));
            KeyParts now =
                    new KeyParts(goal.items(), goal.survey(), made.files().keySet(), cache.fingerprints);
            goal.kind().declare(now);
            Map<Input, String> later = now.hashes();
            later.keySet().removeAll(now.rewritten);
            List<InputChange> changes = key.without(now.rewritten).changesTo(later);
            obstacles.addAll(goal.items().obstacles());
            obstacles.addAll(host().obstacles());
            if (!changes.isEmpty()) {
                obstacles.add(new Obstacle(Obstacle.Kind.INPUT_CHANGED, OutcomeLog.changes(changes)));
            }
            if (stores && trace.obstacles().containsAll(obstacles)) {
                afterwards(() -> {
                    watched.storeParts(made.files());
                    return true;
                });
            }
        } catch (IOException e) {
            obstacles.add(Obstacle.unreadable(e));
        } finally {
            kept = keep(capture, made);
        }
        return new Ran(made.files(), kept, key, work, warnings, watched.counts(), obstacles);
    }

    /** Notes the files as the goal's own, though they are no result yet. Returns the earlier ones that stay. */
    private Map<String, Long> keep(OutputCapture capture, OutputCapture.Made made) {
        Map<String, Long> kept = capture.putEarlierFilesBack();
        record(goal.key(), new byte[0], made.files(), kept);
        return kept;
    }

    private void record(GoalKey key, byte[] header, Map<String, Long> made, Map<String, Long> kept) {
        Map<String, Long> files = new HashMap<>(kept);
        files.putAll(made);
        report(new Outcome.Keyed(key.shortParts()));
        records.put(
                host().id(),
                new GoalRecord(key.shortParts(), cache.stores.ownName(), new String(header, ISO_8859_1), files));
    }

    private GoalHost host() {
        return goal.items().goal();
    }

    private Reporter reporter() {
        return goal.items().build().reporter();
    }

    private void refuse(String reason) {
        report(Outcome.notStored(reason));
    }

    private void report(Outcome event) {
        readers.apply(reporter()).accept(event);
    }
}
