package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A command line for the platform's shell. */
public record Command(String line, Path directory, Environment environment, Reporter reporter) {
    private static final long POLL_MILLIS = 20;
    private static final int MAX_LINE = 1 << 16;
    private static final String QUOTED_WHOLE = " The quotes around it make it the name of one program."
            + " In .mvn/maven.config or a pom, write it without them.";

    /** Runs it with its output in the log. A failure fails the build. */
    public void run() {
        // A message of the log is one line.
        String shown = secrets()
                .maskedIn(line)
                .lines()
                .map(String::strip)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" \\n "));
        reporter.info("Running " + shown);
        int status;
        try {
            status = environment.isWindows() ? runInCmd() : start(sh(ShellScript.stoppingAtFailure(line)), Map.of());
        } catch (IOException e) {
            throw new CacheException(
                    "Cannot run cacheableCommand: " + CacheException.reason(e) + ". Check rootDir and the shell.", e);
        }
        if (status != 0) {
            throw new CacheException("cacheableCommand ended with status " + status + ", so nothing was stored: "
                    + shown + ". Its output is above."
                    + (line.matches("\"[^\"]* [^\"]*\"|'[^']* [^']*'") ? QUOTED_WHOLE : ""));
        }
    }

    private Secrets secrets() {
        return Secrets.in(line, environment.variables());
    }

    private int runInCmd() throws IOException {
        if (line.lines().count() == 1) {
            return start(cmd(line), Map.of());
        }
        try (BatchFiles batch = new BatchFiles()) {
            return start(cmd(batch.write(line)), batch.variables());
        }
    }

    private List<String> cmd(String text) {
        return List.of(Objects.toString(environment.get("ComSpec"), "cmd.exe"), "/d", "/s", "/c", "\"" + text + "\"");
    }

    private int start(List<String> shell, Map<String, String> variables) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(shell).directory(directory.toFile()).redirectErrorStream(true);
        builder.environment().putAll(variables);
        return await(builder.start());
    }

    private static List<String> sh(String script) {
        if (FileNames.isAscii(script)) {
            return ProcessTree.heldBack(script);
        }
        // The JVM passes arguments in the locale's charset, which may be ASCII, so the bytes go as octal escapes.
        StringBuilder escaped = new StringBuilder();
        for (byte value : FileNames.encode(script)) {
            escaped.append('\\')
                    .append(Integer.toOctalString(01000 | (value & 0xff)).substring(1));
        }
        return ProcessTree.heldBack("eval \"$(printf '" + escaped + "')\"");
    }

    /** Polls instead of reading to the end, which a daemon that the command leaves behind would put off for ever. */
    private int await(Process process) throws IOException {
        ByteArrayOutputStream pending = new ByteArrayOutputStream();
        Secrets secrets = secrets();
        try (InputStream output = process.getInputStream();
                ProcessTree tree = new ProcessTree(process)) {
            tree.guard(!environment.isWindows());
            process.getOutputStream().close();
            for (boolean ended = false; !ended; ) {
                ended = process.waitFor(output.available() > 0 ? 0 : POLL_MILLIS, TimeUnit.MILLISECONDS);
                tree.follow();
                show(output.readNBytes(output.available()), pending, secrets);
            }
            if (pending.size() > 0) {
                flush(pending, secrets);
            }
            return process.exitValue();
        } catch (InterruptedException | IllegalStateException stopping) {
            throw new CancelledException();
        }
    }

    private void show(byte[] bytes, ByteArrayOutputStream pending, Secrets secrets) {
        for (byte value : bytes) {
            if (value == '\n' || pending.size() == MAX_LINE) {
                flush(pending, secrets);
            }
            if (value != '\n') {
                pending.write(value);
            }
        }
    }

    private void flush(ByteArrayOutputStream pending, Secrets secrets) {
        String text = pending.toString(environment.isWindows() ? Charset.defaultCharset() : UTF_8)
                .stripTrailing();
        // A progress bar redraws its line; only the last state is worth a line of the log.
        reporter.output(secrets.hiddenIn(text.substring(text.lastIndexOf('\r') + 1)));
        pending.reset();
    }
}
