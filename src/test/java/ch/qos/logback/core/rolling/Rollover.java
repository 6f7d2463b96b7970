package ch.qos.logback.core.rolling;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;

/** Stands in for Logback's rolling appender, which the agent knows by its package. */
public final class Rollover {
    private Rollover() {}

    public static void of(File log) throws IOException {
        if (log.length() > 0 && log.renameTo(new File(log + ".1"))) {
            log.getParentFile().listFiles();
        }
        new FileOutputStream(log, true).close();
    }
}
