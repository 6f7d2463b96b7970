package dev.gcscache.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.Json;
import dev.gcscache.text.Secrets;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One goal of a build, as the events of whichever cache has it arrive. */
public final class TimedGoal implements Consumer<Outcome> {
    /** The values of {@code outcome} in the JSON. */
    static final List<String> OUTCOMES = List.of("hit", "verified", "miss", "uncached", "failed");

    private static final long SLOW_MILLIS = 500;

    private static final BuildState.Topic<Thread, Map<String, Object>> RUNNING = new BuildState.Topic<>("running goal");

    /** By a cache of executions, the one at which it was looked up. */
    private static final BuildState.Topic<String, Map<String, Object>> FIRST = new BuildState.Topic<>("first steps");

    /** The fields of the JSON, in the JDK's types, since a declared cache may run in another class loader. */
    private final Map<String, Object> facts;

    private final long start = System.nanoTime();

    private TimedGoal(Map<String, Object> facts) {
        this.facts = facts;
    }

    /** {@code reason} says why it is not cached, until an event says otherwise. */
    public TimedGoal(String module, String goal, Duration sinceBuildStart, String reason) {
        this(Collections.synchronizedMap(new LinkedHashMap<>()));
        facts.put("module", module);
        facts.put("goal", goal);
        facts.put("startMillis", sinceBuildStart.toMillis());
        facts.put("millis", 0L);
        facts.put("outcome", "uncached");
        facts.put("reason", reason);
        facts.put("reasons", List.of(reason));
    }

    /** The goal that this thread is in, if the build makes a report. */
    public static Optional<TimedGoal> running(BuildState state) {
        return Optional.ofNullable(state.of(RUNNING).get(Thread.currentThread()))
                .map(TimedGoal::new);
    }

    public void runInThisThread(BuildState state) {
        state.of(RUNNING).put(Thread.currentThread(), facts);
    }

    @Override
    public void accept(Outcome event) {
        if (event instanceof Outcome.Hit hit) {
            hit(hit.saved());
        } else if (event instanceof Outcome.Miss miss) {
            miss(OutcomeLog.words(miss).replaceFirst("^miss, ", ""), miss.cause());
            if (!miss.changes().isEmpty()) {
                facts.put(
                        "changes", miss.changes().stream().map(MissWording::of).toList());
            }
        } else if (event instanceof Outcome.Selected selected) {
            hit(selected.saved());
            if (selected.ran() > 0) {
                miss(selected.words(), Outcome.Cause.CHANGED);
            }
        } else if (event instanceof Outcome.Shared shared) {
            outcome(shared.hasRun() ? "miss" : "uncached", "it is shared with other jobs");
            facts.put("cause", shared.words());
        } else if (event instanceof Outcome.Classes classes && !classes.fates().isEmpty()) {
            Map<String, String> fates = new TreeMap<>(classes.fates());
            fates.replaceAll((name, fate) -> Secrets.masked(fate));
            facts.put("testClasses", fates);
        } else if (event instanceof Outcome.Verified verified) {
            outcome(verified.differences().isEmpty() ? "verified" : "failed", "goals is verify");
        } else if (event instanceof Outcome.Refusal refusal && !"hit".equals(facts.get("outcome"))) {
            refused(refusal);
        } else if (event instanceof Outcome.NeverHits vain) {
            // It takes the place of the miss's own reason.
            if (facts.putIfAbsent("reason", vain.reason()) == null) {
                facts.remove("reasons");
            }
            add("reasons", vain.reason());
            add("obstacles", vain.words());
        } else if (event instanceof Outcome.Stored) {
            facts.put("stored", true);
        } else if (event instanceof Outcome.Keyed key) {
            facts.put("inputs", new LinkedHashMap<>(key.parts()));
        }
    }

    private void refused(Outcome.Refusal refusal) {
        facts.put("reason", Obstacle.words(refusal.reasons()));
        facts.put(
                "reasons",
                refusal.reasons().stream().map(Obstacle::words).distinct().toList());
        if (refusal.level() != Outcome.Level.DEBUG) {
            facts.put(
                    "obstacles",
                    refusal.reasons().stream().map(Obstacle::wordsWithTests).toList());
        }
        refusal.allowance().ifPresent(rule -> facts.putAll(Map.of("advice", rule.advice(), "rule", rule.json())));
    }

    private void add(String list, String item) {
        facts.merge(
                list,
                List.of(item),
                (all, more) ->
                        Stream.concat(((List<?>) all).stream(), Stream.of(item)).toList());
    }

    /** A cache of executions is looked up once. The later ones share that outcome, and the first has all the saved time. */
    public void followLookUp(String cache, boolean hasRun, BuildState state) {
        Map<String, Object> first = state.of(FIRST).putIfAbsent(cache, facts);
        if (first != null && !hasRun) {
            hit(Duration.ZERO);
        } else if (first != null && first.get("cause") instanceof String cause) {
            miss(cause, Outcome.Cause.NO_ENTRY);
        }
    }

    private void hit(Duration saved) {
        outcome("hit");
        facts.put("savedMillis", saved.toMillis());
    }

    private void miss(String words, Outcome.Cause cause) {
        outcome("miss", cause.reason);
        facts.put("cause", words);
    }

    private void outcome(String outcome, String... reasons) {
        facts.keySet().removeAll(List.of("reason", "obstacles", "advice", "rule"));
        facts.put("outcome", outcome);
        facts.put("reasons", List.of(reasons));
    }

    public boolean wasLookedUp() {
        return facts.containsKey("savedMillis") || facts.containsKey("cause");
    }

    /** Call after its end. A quick goal gains nothing from a rule. */
    public void offer(Allowance rule) {
        if (facts.get("millis") instanceof Long millis && millis >= SLOW_MILLIS) {
            facts.putAll(Map.of("advice", rule.advice(), "rule", rule.json()));
        }
    }

    /** Why it is not cached, or was not stored; empty if it was. */
    public String reason() {
        return String.valueOf(facts.getOrDefault("reason", ""));
    }

    public void end(boolean failed) {
        end(Duration.ofNanos(System.nanoTime() - start), failed);
    }

    void end(Duration took, boolean failed) {
        facts.put("millis", took.toMillis());
        if (failed) {
            outcome("failed", "it failed");
        }
    }

    ObjectNode json() {
        ObjectNode json = Json.object();
        facts.forEach((name, value) -> {
            if (value instanceof Long number) {
                json.put(name, number);
            } else if (value instanceof Boolean flag) {
                json.put(name, flag);
            } else if (value instanceof List<?> texts) {
                texts.forEach(text -> json.withArrayProperty(name).add(Secrets.masked(text.toString())));
            } else if (value instanceof Map<?, ?> parts) {
                ObjectNode inputs = json.putObject(name);
                parts.forEach((part, hash) -> inputs.put(part.toString(), hash.toString()));
            } else {
                json.put(
                        name,
                        name.equals("module") || name.equals("goal")
                                ? value.toString()
                                : Secrets.masked(value.toString()));
            }
        });
        return json;
    }
}
