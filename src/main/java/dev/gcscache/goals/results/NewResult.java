package dev.gcscache.goals.results;

import dev.gcscache.goals.inputs.GoalKey;

/**
 * A result on its way into the stores.
 *
 * @param replaces whether it takes the place of a result that is there
 * @param sources as a {@link RunHistory.Run} has them
 */
public record NewResult(String execution, GoalKey key, ResultFile file, boolean replaces, String sources) {}
