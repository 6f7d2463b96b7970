package dev.gcscache.goals;

import dev.gcscache.goals.results.HitCost;
import dev.gcscache.goals.results.Refused;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.results.ResultStore;
import dev.gcscache.report.GoalEvent;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for one execution's result in all stores. What a store lists comes first, since that is at hand or on its way. */
final class ResultSearch {
    private final DescribedGoal goal;
    private final GoalCache cache;
    private final Consumer<GoalEvent> events;
    private final boolean runsTests;
    private final Set<String> tried = new HashSet<>();
    private boolean metUnfit;
    private GoalEvent.@Nullable Miss refusal;

    ResultSearch(DescribedGoal goal, GoalCache cache, Consumer<GoalEvent> events) {
        this.goal = goal;
        this.cache = cache;
        this.events = events;
        this.runsTests = goal.items().rule().runsTests();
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
    Optional<GoalEvent.Miss> refusal() {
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
        Instant made = result.made();
        if (runsTests && Duration.between(made, Instant.now()).abs().compareTo(cache.request.maxAge()) > 0) {
            throw new Refused(
                    GoalEvent.Cause.EXPIRED,
                    made.equals(Instant.EPOCH)
                            ? "it has no date"
                            : "it is from " + made.truncatedTo(ChronoUnit.SECONDS) + ", beyond goals.maxAge");
        } else if (cache.stores
                .withdrawn(source, goal.key().digest(), events)
                .filter(upTo -> !made.isAfter(upTo))
                .isPresent()) {
            throw new Refused(GoalEvent.Cause.WITHDRAWN, "");
        }
    }

    /** For tests, each set of reads that a run has noted gives a key. */
    private Stream<DescribedGoal> listed(ResultStore store) {
        Stream<DescribedGoal> keys = runsTests
                ? store.listedRuns(goal.execution(), goal.key().digest()).map(goal::reading)
                : Stream.of(goal);
        return keys.filter(one -> store.lists(goal.execution(), one.key().digest()));
    }

    /** All stores are asked at once, so a miss waits for one answer, and for tests for two. */
    private Optional<FoundResult> findUnlisted() {
        String digest = goal.key().digest();
        if (runsTests) {
            cache.stores.toRead().forEach(store -> ask(store, () -> store.expectRuns(goal.execution(), digest)));
        }
        Map<ResultStore, List<DescribedGoal>> candidates = new LinkedHashMap<>();
        for (ResultStore store : cache.stores.toRead()) {
            ask(store, () -> {
                List<DescribedGoal> keys = runsTests
                        ? store.otherRuns(goal.execution(), digest)
                                .map(goal::reading)
                                .toList()
                        : List.of(goal);
                store.expect(
                        goal.execution(),
                        keys.stream().map(one -> one.key().digest()).toList());
                candidates.put(store, keys);
            });
        }
        for (Map.Entry<ResultStore, List<DescribedGoal>> keys : candidates.entrySet()) {
            Optional<FoundResult> found = first(keys.getKey(), keys.getValue()::stream);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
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

    private Optional<FoundResult> first(ResultStore store, Supplier<Stream<DescribedGoal>> keys) {
        return cache.stores.reading(
                store,
                () -> keys.get()
                        .filter(one -> tried.add(store.name() + one.key().digest()))
                        .flatMap(one -> fetch(one, store).stream())
                        .findFirst(),
                Optional.empty(),
                events);
    }

    private Optional<FoundResult> fetch(DescribedGoal wanted, ResultStore store) {
        Consumer<ResultHeader> check = result -> {
            checkStanding(result, store.name());
            HitCost.objection(result, 0).ifPresent(why -> {
                throw new Refused(GoalEvent.Cause.TOO_SLOW, why);
            });
        };
        try (ResultFile file = new ResultFile()) {
            if (store.fetch(wanted.execution(), wanted.key().digest(), check, file)) {
                cache.stores.fetchAhead(store, wanted.items().goal().module());
                return Optional.of(FoundResult.unpack(
                        file,
                        store.name(),
                        wanted,
                        cache.request.store().parallelism().threads()));
            }
        } catch (Refused refused) {
            refusal = refused.miss();
            metUnfit |= refusal.cause() != GoalEvent.Cause.TOO_SLOW;
        } catch (DamagedException e) {
            metUnfit = true;
            events.accept(
                    new GoalEvent.Trouble("the result from " + store.name() + " is damaged: " + e.getMessage() + "."));
        } catch (IOException e) {
            events.accept(new GoalEvent.Trouble(
                    "the result from " + store.name() + " cannot be unpacked: " + CacheException.reason(e) + "."));
        }
        return Optional.empty();
    }
}
