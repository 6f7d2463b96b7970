package dev.gcscache.inputs;

import dev.gcscache.entry.Effect;
import java.util.List;
import java.util.Map;

/**
 * What executions can change in a project.
 *
 * @param additions all that could be an effect, with absolute paths and without a step
 * @param fixed what a hit cannot change, by the words for it
 */
public record ProjectState(List<Effect> additions, Map<String, String> fixed) {}
