package dev.gcscache.testing;

import dev.gcscache.machine.Reporter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Keeps what the core logs. */
public final class RecordingReporter implements Reporter {
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private volatile String progress = "";

    @Override
    public void debug(String message) {
        lines.add("[DEBUG] " + message);
    }

    @Override
    public void info(String message) {
        lines.add("[INFO] " + message);
    }

    @Override
    public void warn(String message) {
        lines.add("[WARNING] " + message);
    }

    @Override
    public void progress(String message) {
        progress = message;
    }

    /** The latest progress line. */
    public String progress() {
        return progress;
    }

    /** Every line, with its level in front. */
    public List<String> all() {
        return List.copyOf(lines);
    }

    public List<String> warnings() {
        return lines.stream().filter(line -> line.startsWith("[WARNING]")).toList();
    }

    /** What a user sees without {@code -X}. */
    public String text() {
        return lines.stream().filter(line -> !line.startsWith("[DEBUG]")).collect(Collectors.joining("\n"));
    }

    public void clear() {
        lines.clear();
    }
}
