package dev.gcscache.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Json;
import dev.gcscache.text.Secrets;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** One goal of a build, as its events arrive. */
public final class TimedGoal implements Consumer<GoalEvent> {
    /** The values of {@code outcome} in the JSON. */
    static final List<String> OUTCOMES = List.of("hit", "verified", "miss", "uncached", "failed");

    private final ObjectNode json = Json.object();
    private final long start = System.nanoTime();

    /** {@code reason} says why it is not cached, until an event says otherwise. */
    public TimedGoal(String module, String goal, Duration sinceBuildStart, String reason) {
        json.put("module", module)
                .put("goal", goal)
                .put("startMillis", sinceBuildStart.toMillis())
                .put("millis", 0)
                .put("outcome", "uncached")
                .put("reason", reason);
    }

    @Override
    public synchronized void accept(GoalEvent event) {
        if (event instanceof GoalEvent.Hit hit) {
            outcome("hit").put("savedMillis", hit.saved().toMillis());
        } else if (event instanceof GoalEvent.Miss miss) {
            outcome("miss").put("cause", Secrets.masked(GoalLog.words(miss).replaceFirst("^miss, ", "")));
            miss.changes()
                    .forEach(change -> json.withArrayProperty("changes").add(Secrets.masked(MissWording.of(change))));
        } else if (event instanceof GoalEvent.Verified verified) {
            outcome(verified.differences().isEmpty() ? "verified" : "failed");
        } else if (event instanceof GoalEvent.NotCached refused) {
            json.put("reason", Secrets.masked(refused.reason()));
        } else if (event instanceof GoalEvent.NotStored refused) {
            json.put("reason", Secrets.masked(refused.reason()));
        } else if (event instanceof GoalEvent.Keyed key) {
            key.parts().forEach(json.putObject("inputs")::put);
        }
    }

    private ObjectNode outcome(String outcome) {
        json.remove("reason");
        return json.put("outcome", outcome);
    }

    public synchronized void end(boolean failed) {
        json.put("millis", Duration.ofNanos(System.nanoTime() - start).toMillis());
        if (failed) {
            outcome("failed");
        }
    }

    synchronized ObjectNode json() {
        return json;
    }
}
