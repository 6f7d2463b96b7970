package dev.gcscache.goals.observe;

import dev.gcscache.inputs.Input;
import dev.gcscache.report.Obstacle;
import java.util.List;
import java.util.Map;

/**
 * What a run was seen to read.
 *
 * @param inputs the hash of each, as it was before the run
 * @param obstacles its blind spots, and what it did that a hit would not
 */
public record Trace(Map<Input, String> inputs, List<Obstacle> obstacles) {
    public static Trace blind(Obstacle reason) {
        return new Trace(Map.of(), List.of(reason));
    }
}
