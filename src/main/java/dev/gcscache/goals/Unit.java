package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalKey;

/**
 * What is reused alone, which is a whole execution.
 *
 * @param name tells it from all others of the build
 * @param key with what a run of it reads
 */
record Unit(String name, GoalKey key) {
    String digest() {
        return key.digest();
    }
}
