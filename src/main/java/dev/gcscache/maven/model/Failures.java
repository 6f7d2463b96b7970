package dev.gcscache.maven.model;

import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.io.File;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.plugin.MojoFailureException;

/** The core's failures as Maven's. They get no cause, since Maven would append its message, which may quote a secret. */
public final class Failures {
    private Failures() {}

    public static MojoFailureException ofGoal(String prefix, RuntimeException failure) {
        return new MojoFailureException(prefix + message(failure));
    }

    public static MavenExecutionException ofBuild(RuntimeException failure) {
        return new MavenExecutionException("gcs-cache: " + message(failure), (File) null);
    }

    /** Runs a step before or after the build. */
    public static void inBuild(Runnable step) throws MavenExecutionException {
        try {
            step.run();
        } catch (CacheException | CancelledException e) {
            throw ofBuild(e);
        }
    }

    private static String message(RuntimeException failure) {
        return LogReporter.clean(String.valueOf(failure.getMessage()));
    }
}
