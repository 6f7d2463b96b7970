package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.results.HitCost;
import dev.gcscache.goals.results.Refused;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.results.ResultStore;
import dev.gcscache.goals.results.RunHistory;
import dev.gcscache.inputs.Input;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for one execution's result in all stores. What a store lists comes first, since that is at hand or on its way. */
final class ResultSearch {
    private final GoalSpec goal;
    private final GoalCache cache;
    private final Consumer<Outcome> events;
    private final Set<String> tried = new HashSet<>();
    private final Map<Set<String>, Unit> readings = new HashMap<>();
    private final Map<ResultStore, List<RunHistory>> histories = new LinkedHashMap<>();
    private boolean metUnfit;
    private Outcome.@Nullable Miss refusal;

    ResultSearch(GoalSpec goal, GoalCache cache, Consumer<Outcome> events) {
        this.goal = goal;
        this.cache = cache;
        this.events = events;
    }

    Optional<FoundResult> find() {
        for (ResultStore store : cache.stores.toRead()) {
            Optional<FoundResult> found = first(store, () -> listed(store));
            if (found.isPresent()) {
                return found;
            }
        }
        return findUnlisted();
    }

    /** Whether a store must take the place of a result that is there. */
    boolean mustReplace() {
        return metUnfit || isWithdrawn();
    }

    /** Whether any result of the key has been. */
    boolean isWithdrawn() {
        return cache.stores.withdrawn("", goal.key().digest(), events).isPresent();
    }

    /** Why a result that had the right key was not used. */
    Optional<Outcome.Miss> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** Whether a result whose files are in place still counts. */
    boolean stands(ResultHeader result, String source) {
        try {
            checkStanding(result, source);
            return true;
        } catch (Refused refused) {
            refusal = refused.miss();
            return false;
        }
    }

    private void checkStanding(ResultHeader result, String source) {
        checkStanding(result, source, goal.key(), goal, cache, events);
    }

    /** Throws {@link Refused} for a result of the key that has expired or been withdrawn. */
    static void checkStanding(
            ResultHeader result, String source, GoalKey key, GoalSpec goal, GoalCache cache, Consumer<Outcome> events) {
        Instant made = result.made();
        if (goal.kind().expires()
                && Duration.between(made, Instant.now()).abs().compareTo(cache.request.maxAge()) > 0) {
            throw new Refused(
                    Outcome.Cause.EXPIRED,
                    made.equals(Instant.EPOCH)
                            ? "it has no date"
                            : "it is from " + made.truncatedTo(ChronoUnit.SECONDS) + ", beyond goals.maxAge");
        } else if (cache.stores
                .withdrawn(source, key.digest(), events)
                .filter(upTo -> !made.isAfter(upTo))
                .isPresent()) {
            throw new Refused(Outcome.Cause.WITHDRAWN, "");
        }
    }

    /** Each set of reads that a run has noted gives a key. Many runs read nothing that is not declared. */
    private Stream<Unit> units(Supplier<Stream<Set<String>>> runs) {
        return Stream.<Supplier<Stream<Set<String>>>>of(() -> Stream.of(Set.of()), runs)
                .flatMap(Supplier::get)
                .map(this::reading);
    }

    /** The unit that a run would be now if it read the seen inputs among these parts. Each set of those is hashed once. */
    Unit reading(Set<String> parts) {
        return readings.computeIfAbsent(seen(parts), goal::reading);
    }

    boolean hasRead(Set<String> parts) {
        return readings.containsKey(seen(parts));
    }

    private static Set<String> seen(Set<String> parts) {
        return parts.stream().filter(name -> name.startsWith(Input.SEEN)).collect(Collectors.toSet());
    }

    /** The runs that each store knows, once a search has found nothing. */
    Map<ResultStore, List<RunHistory>> histories() {
        return histories;
    }

    private Stream<Unit> listed(ResultStore store) {
        return units(() -> store.listedRuns(goal.execution(), goal.key().digest()))
                .filter(unit -> store.lists(unit.name(), unit.digest()));
    }

    /** All stores are asked at once, so a miss waits for one answer, or for two where there are notes on runs of its key. */
    private Optional<FoundResult> findUnlisted() {
        String digest = goal.key().digest();
        for (ResultStore store : cache.stores.toRead()) {
            ask(
                    store,
                    () -> histories.put(
                            store,
                            Stream.concat(
                                            Stream.of(store.history(goal.execution())),
                                            store.ofOtherMachines(goal.execution()).stream())
                                    .toList()));
        }
        List<RunHistory.Run> known = histories.values().stream()
                .flatMap(List::stream)
                .flatMap(history -> history.runs().stream())
                .toList();
        boolean needsNotes = known.isEmpty()
                || known.stream().anyMatch(run -> !seen(run.parts().keySet()).isEmpty());
        List<ResultStore> likely = cache.stores.toRead().stream()
                .filter(store -> cache.stores.reading(store, () -> isWorthAsking(store, digest), false, events))
                .toList();
        if (needsNotes) {
            likely.forEach(store -> ask(store, () -> store.expectRuns(goal.execution(), digest)));
        }
        Map<ResultStore, List<Unit>> candidates = new LinkedHashMap<>();
        for (ResultStore store : likely) {
            ask(store, () -> {
                List<Unit> units = units(() -> needsNotes ? store.otherRuns(goal.execution(), digest) : Stream.empty())
                        .filter(unit -> isWorthAsking(store, unit.digest()))
                        .toList();
                store.expect(goal.execution(), units.stream().map(Unit::digest).toList());
                candidates.put(store, units);
            });
        }
        return candidates.entrySet().stream()
                .flatMap(units -> first(units.getKey(), units.getValue()::stream).stream())
                .findFirst();
    }

    private boolean isWorthAsking(ResultStore store, String digest) {
        return store.isWorthAsking(goal.execution(), digest, goal.kind().isSlow());
    }

    private void ask(ResultStore store, Runnable requests) {
        cache.stores.reading(
                store,
                () -> {
                    requests.run();
                    return true;
                },
                false,
                events);
    }

    private Optional<FoundResult> first(ResultStore store, Supplier<Stream<Unit>> keys) {
        return cache.stores.reading(
                store,
                () -> keys.get()
                        .filter(one -> tried.add(store.name() + one.digest()))
                        .flatMap(one -> fetch(one, store).stream())
                        .findFirst(),
                Optional.empty(),
                events);
    }

    private Optional<FoundResult> fetch(Unit wanted, ResultStore store) {
        Consumer<ResultHeader> check = result -> {
            checkStanding(result, store.name());
            HitCost.objection(result, 0).ifPresent(why -> {
                throw new Refused(Outcome.Cause.TOO_SLOW, why);
            });
        };
        try (ResultFile file = new ResultFile()) {
            if (store.fetch(wanted.name(), wanted.digest(), check, file)) {
                cache.stores.fetchAhead(store, goal.items().goal().module());
                return Optional.of(FoundResult.unpack(
                        file,
                        store.name(),
                        goal,
                        wanted,
                        cache.request.store().parallelism().threads()));
            }
        } catch (Refused refused) {
            refusal = refused.miss();
            metUnfit |= refusal.cause() != Outcome.Cause.TOO_SLOW;
        } catch (DamagedException e) {
            metUnfit = true;
            events.accept(
                    new Outcome.Trouble("the result from " + store.name() + " is damaged: " + e.getMessage() + "."));
        } catch (IOException e) {
            events.accept(new Outcome.Trouble(
                    "the result from " + store.name() + " cannot be unpacked: " + CacheException.reason(e) + "."));
        }
        return Optional.empty();
    }
}
