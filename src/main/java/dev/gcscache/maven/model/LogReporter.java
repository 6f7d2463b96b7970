package dev.gcscache.maven.model;

import dev.gcscache.machine.Reporter;
import dev.gcscache.text.Text;
import java.time.Duration;
import org.apache.maven.execution.MavenSession;
import org.slf4j.Logger;

/** Writes the core's messages to Maven's log. Progress is a live line on a terminal, and an occasional plain one elsewhere. */
public final class LogReporter implements Reporter {
    private static final long PLAIN_EVERY = Duration.ofSeconds(10).toNanos();
    private static final long FIRST_PLAIN = Duration.ofSeconds(3).toNanos();
    private static final int WIDTH = 76;

    private final Logger log;
    private final boolean terminal;
    private boolean busy;
    private long nextPlain;
    private int drawn;

    public LogReporter(Logger log, MavenSession session) {
        this.log = log;
        // A line can be redrawn only where it gets in no other module's way.
        this.terminal = session.getRequest().isInteractiveMode() && !session.isParallel() && Terminal.isPresent();
    }

    /** One line, with no URL's secrets in it. */
    public static String clean(String message) {
        return Text.printable(Text.withoutUrlSecrets(message));
    }

    @Override
    public synchronized void debug(String message) {
        if (log.isDebugEnabled()) {
            erase();
            log.debug(clean(message));
        }
    }

    @Override
    public void info(String message) {
        output(clean(message));
    }

    @Override
    public synchronized void warn(String message) {
        erase();
        log.warn(clean(message));
    }

    @Override
    public synchronized void output(String line) {
        erase();
        log.info(line);
    }

    @Override
    public synchronized void progress(String message) {
        long now = System.nanoTime();
        if (terminal && log.isInfoEnabled()) {
            String line = clean(message);
            draw(line.length() > WIDTH ? "..." + line.substring(line.length() - WIDTH) : line);
        } else if (!busy) {
            nextPlain = now + FIRST_PLAIN;
        } else if (now - nextPlain >= 0) {
            nextPlain = now + PLAIN_EVERY;
            info(message);
        }
        busy = true;
    }

    @Override
    public synchronized void endProgress() {
        erase();
        busy = false;
    }

    private void erase() {
        if (drawn > 0) {
            draw("");
        }
    }

    private void draw(String line) {
        System.out.print(line + " ".repeat(Math.max(0, drawn - line.length())) + "\r");
        System.out.flush();
        drawn = line.length();
    }
}
