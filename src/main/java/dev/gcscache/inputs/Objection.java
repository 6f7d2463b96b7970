package dev.gcscache.inputs;

/**
 * Why no hit could stand in for an execution.
 *
 * @param cause completes a sentence about the execution
 */
public record Objection(String step, String cause, String remedy) {}
