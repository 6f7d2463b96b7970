package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Hashes;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apache.maven.plugin.descriptor.PluginDescriptor;

/**
 * The summary to which a module's executions of Failsafe add their counts, and by which {@code verify} judges them all. Each but the
 * first writes a share of its own, which is part of its result. Failsafe's own code then adds that, after a run and after a hit.
 *
 * @param share the file itself for the first
 */
record FailsafeSummary(Invocation invocation, Path file, Path share) {
    static final String PARAMETER = "summaryFile";

    /** Without this in its context, Failsafe takes a summary for that of an earlier build. */
    private static final String IN_PROGRESS = "failsafe-in-progress";

    /** Call once for an execution. */
    static FailsafeSummary of(Invocation invocation, String name) {
        Path module = invocation.project().getBasedir().toPath();
        Path file = module.resolve(name).normalize();
        Path share = module.resolve(invocation.project().getBuild().getDirectory())
                .resolve(".failsafe-"
                        + Long.toHexString(Hashes.of(invocation.execution().getExecutionId())));
        boolean isFirst = SessionState.of(invocation.session()).isFirst(PARAMETER + " " + file);
        return new FailsafeSummary(
                invocation,
                file,
                !isFirst && context(invocation).containsKey(IN_PROGRESS) && Files.exists(file) ? share : file);
    }

    boolean isShared() {
        return !file.equals(share);
    }

    /** Call once the execution's files are in place. */
    void add() {
        if (!Files.isRegularFile(share)) {
            return;
        }
        if (isShared()) {
            try {
                Class<?> summaries = new PluginCatalog(invocation.session(), invocation.runner())
                        .realm(pluginOf(invocation))
                        .loadClass("org.apache.maven.plugin.failsafe.util.FailsafeSummaryXmlUtils");
                Object counts = summaries.getMethod("toRunResult", File.class).invoke(null, share.toFile());
                summaries
                        .getMethod("writeSummary", counts.getClass(), File.class, boolean.class)
                        .invoke(null, counts, file.toFile(), true);
            } catch (ReflectiveOperationException e) {
                throw new CacheException(
                        "Cannot add to " + file + ": "
                                + CacheException.reason(Objects.requireNonNullElse(e.getCause(), e))
                                + ". Give each execution a summaryFile of its own.",
                        e);
            }
        }
        context(invocation).put(IN_PROGRESS, IN_PROGRESS);
    }

    private static Map<String, Object> context(Invocation invocation) {
        return invocation.session().getPluginContext(pluginOf(invocation), invocation.project());
    }

    private static PluginDescriptor pluginOf(Invocation invocation) {
        return invocation.execution().getMojoDescriptor().getPluginDescriptor();
    }
}
