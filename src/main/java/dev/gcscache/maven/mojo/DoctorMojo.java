package dev.gcscache.maven.mojo;

import dev.gcscache.settings.GoalSettings;
import dev.gcscache.settings.Mojos;
import java.util.List;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Checks the set-up, and says what to fix. */
@Mojo(name = "doctor", threadSafe = true, requiresProject = false)
public final class DoctorMojo extends BaseMojo {
    /** The application whose caches are meant. Default: the module's artifactId. */
    @Parameter(property = "gcs-cache.app")
    @Nullable
    String app;

    /** The branch to check. Default: unknown-branch. */
    @Parameter(property = "gcs-cache.branch")
    @Nullable
    String branch;

    /** Takes an unset branch from the CI service's variables, then from git. Default: true with the cache of goals, otherwise false. */
    @Parameter(property = "gcs-cache.detectBranch")
    @Nullable
    String detectBranch;

    /** Further branches to try reading. */
    @Parameter(property = "gcs-cache.fallbackBranches")
    @Nullable
    List<String> fallbackBranches;

    /** An entry to read. A read-only identity may need one to prove its access. */
    @Parameter(property = "gcs-cache.cacheName")
    @Nullable
    String cacheName;

    /** Appends the operating system and the architecture to cacheName, and then -musl and -alpine where they apply. Default: false. */
    @Parameter(property = "gcs-cache.perPlatform")
    @Nullable
    String perPlatform;

    /** Checks reading only, and writes nothing. Default: false. */
    @Parameter(property = "gcs-cache.readOnly")
    @Nullable
    String readOnly;

    /** A canned ACL to try on the written objects. */
    @Parameter(property = "gcs-cache.predefinedAcl")
    @Nullable
    String predefinedAcl;

    @Override
    void run(Mojos mojos) {
        mojos.doctor(GoalSettings.isAskedFor(
                context().session().getUserProperties(), mojos.build().environment()));
    }
}
