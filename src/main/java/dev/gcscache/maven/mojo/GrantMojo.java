package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Lets members read or write one app's caches, or gives roles on the whole bucket or on objects. */
@Mojo(name = "grant", threadSafe = true, requiresProject = false)
public final class GrantMojo extends MembersMojo {
    /** When the grant ends: a duration such as 14d, a date (at 00:00 UTC), or a time such as 2027-03-01T12:00:00Z. Default: never. */
    @Parameter(property = "gcs-cache.expires")
    @Nullable
    String expires;

    /** Allows a new role for allUsers or allAuthenticatedUsers, which opens the bucket or the objects to everyone. Default: false. */
    @Parameter(property = "gcs-cache.allowPublic")
    @Nullable
    String allowPublic;

    @Override
    void run(Mojos mojos) {
        mojos.grant();
    }
}
