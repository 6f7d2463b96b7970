package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Sets the IAM policy of the bucket or of objects from a file, unless the policy has changed since the file was made. */
@Mojo(name = "iam-set", threadSafe = true, requiresProject = false)
public final class IamSetMojo extends PolicyMojo {
    /** The policy to set, in the JSON of gsutil iam get. Required. */
    @Parameter(property = "gcs-cache.policyFile")
    @Nullable
    String policyFile;

    /** The etag that the policy must have, in place of the file's; none waives the check. */
    @Parameter(property = "gcs-cache.etag")
    @Nullable
    String etag;

    /** Allows a new role for allUsers or allAuthenticatedUsers, which opens the bucket or the objects to everyone. Default: false. */
    @Parameter(property = "gcs-cache.allowPublic")
    @Nullable
    String allowPublic;

    /** Shows what would change, and changes nothing. Default: false. */
    @Parameter(property = "gcs-cache.dryRun")
    @Nullable
    String dryRun;

    @Override
    void run(Mojos mojos) {
        mojos.setPolicy();
    }
}
