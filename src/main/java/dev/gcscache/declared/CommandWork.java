package dev.gcscache.declared;

import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Outcome;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;

/** A command as the work of {@code cached-fs}. */
public record CommandWork(Command command, Checkout checkout, boolean ignoresText) implements Work {
    @Override
    public Map<String, String> parts() {
        Path directory = command.directory();
        return Map.of(
                WorkKey.COMMAND,
                // What the same lines made in a shell that went on after a failure may be half a result.
                (ShellScript.hasSeveralLines(command.line()) ? "set -e\0" : "") + checkout.neutral(command.line()),
                "rootDir",
                checkout.holds(directory)
                        ? LocalPaths.relative(checkout.module(), directory)
                        : FileNames.toText(directory));
    }

    @Override
    public Set<String> ignored() {
        return ignoresText ? Set.of(WorkKey.COMMAND) : Set.of();
    }

    @Override
    public Outcome.Consequence withoutCache() {
        return Outcome.Consequence.COMMAND_RUNS;
    }

    @Override
    public Set<String> freeText() {
        return Set.of(WorkKey.COMMAND);
    }
}
