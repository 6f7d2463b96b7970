package dev.gcscache.inputs;

import java.util.List;

/** A text in a goal's parameter, and the way to it among the parameter's elements. */
public record ParameterText(String way, String text) {
    /** The parameters that turn a goal off as a whole. */
    public static final List<String> SWITCHES =
            List.of("skip", "skipMain", "skipExec", "skipExecution", "skipSource", "skipAssembly", "skipGeneration");
}
