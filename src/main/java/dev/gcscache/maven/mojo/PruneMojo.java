package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Deletes an app's versions by branch, by cache, by idle time or down to a size, and clears abandoned objects. */
@Mojo(name = "prune", threadSafe = true, requiresProject = false)
public final class PruneMojo extends ScopeMojo {
    /** Deletes versions that were last used longer ago than this, such as 14d. */
    @Parameter(property = "gcs-cache.olderThan")
    @Nullable
    String olderThan;

    /** Deletes the least recently used versions until the rest fit in this size, such as 50GB. */
    @Parameter(property = "gcs-cache.maxTotalSize")
    @Nullable
    String maxTotalSize;

    /** Shows what would change, and changes nothing. Default: false. */
    @Parameter(property = "gcs-cache.dryRun")
    @Nullable
    String dryRun;

    /** Makes prune a dry run. Default: false. */
    @Parameter(property = "gcs-cache.readOnly")
    @Nullable
    String readOnly;

    /** The canned ACL that the entries were stored with. Without it, prune cannot delete single versions of them. */
    @Parameter(property = "gcs-cache.predefinedAcl")
    @Nullable
    String predefinedAcl;

    @Override
    void run(Mojos mojos) {
        mojos.prune();
    }
}
