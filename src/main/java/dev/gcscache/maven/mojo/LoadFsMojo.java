package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Restores directories. */
@Mojo(name = "load-fs", defaultPhase = LifecyclePhase.INITIALIZE, threadSafe = true, requiresProject = false)
public final class LoadFsMojo extends LookupMojo {
    /** With replace, the directories end as they were stored; with merge, nothing is deleted. Default: replace with a checksum, else merge. */
    @Parameter(property = "gcs-cache.restoreMode")
    @Nullable
    String restoreMode;

    /** With no match, restores the latest version of the first branch that has one as a warm start, which is not a hit. It does not apply where leftovers is delete. Default: false. */
    @Parameter(property = "gcs-cache.restoreStale")
    @Nullable
    String restoreStale;

    /** What to do about files that were in the directories before the work: delete them first, warn and store nothing if the work leaves one untouched, or keep them and store them too. Default: delete for executions and before a command whose result is stored, else warn. */
    @Parameter(property = "gcs-cache.leftovers")
    @Nullable
    String leftovers;

    @Override
    void run(Mojos mojos) {
        mojos.load();
    }
}
