package dev.gcscache.goals.results;

import java.util.function.UnaryOperator;

/**
 * A batch of test classes on its way to the stores.
 *
 * @param key the digest that names its list
 * @param isWhole whether it has all classes of the execution
 * @param replaces whether an earlier try of the same shard may have left one with its digest
 */
public record NewBatch(
        String execution,
        String digest,
        ResultFile file,
        String key,
        UnaryOperator<BatchList> change,
        boolean isWhole,
        boolean replaces) {}
