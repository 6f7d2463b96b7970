package dev.gcscache.declared;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Makes a POSIX shell stop at the first line that fails, as {@link BatchFiles} does for cmd.exe. */
final class ShellScript {
    private static final Pattern CHOOSES_ON_FAILURE =
            Pattern.compile("(?m)^[^#\\n]*?\\bset\\s+(?:[-+]\\w+\\s+)*[-+](?:[a-zA-Z]*e|o\\s+errexit)");

    private ShellScript() {}

    static boolean hasSeveralLines(String command) {
        return command.lines()
                        .map(String::strip)
                        .filter(text -> !text.isEmpty() && !text.startsWith("#"))
                        .filter(text -> !text.endsWith("\\") && !text.endsWith("&&") && !text.endsWith("|"))
                        .count()
                > 1;
    }

    /** A script that uses {@code set -e} or {@code set +e} itself gets the shell's own meaning of them. */
    static String stoppingAtFailure(String command) throws IOException {
        if (!hasSeveralLines(command)) {
            return command;
        }
        StringBuilder script = new StringBuilder("set -e; ");
        boolean chooses = CHOOSES_ON_FAILURE.matcher(command).find();
        boolean chained = false;
        for (String line : Text.split(command, '\n')) {
            script.append(line).append('\n');
            // Under set -e, the shell goes on when a fails in a && b. It stops at a subshell with the same status.
            chained |= !chooses && line.contains("&&");
            if (chained && !line.endsWith("\\") && endsStatement(script.toString())) {
                script.append("(exit $?)\n");
                chained = false;
            }
        }
        return script.toString();
    }

    /** A stray bracket is legal only inside a here-document, which the shell would let end with the script. */
    private static boolean endsStatement(String script) throws IOException {
        return parses(script) && !parses(script + ")\n");
    }

    private static boolean parses(String script) throws IOException {
        Process shell = new ProcessBuilder("/bin/sh", "-n")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (OutputStream input = shell.getOutputStream()) {
            input.write(FileNames.encode(script));
        } catch (IOException endedAtAnError) {
            return false;
        }
        return shell.onExit().join().exitValue() == 0;
    }
}
