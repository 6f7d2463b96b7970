package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Prints the IAM policy of the bucket or of objects, or writes it to a file. */
@Mojo(name = "iam-get", threadSafe = true, requiresProject = false)
public final class IamGetMojo extends PolicyMojo {
    /** Where to write the policy, in the JSON of gsutil iam get. Default: the log. */
    @Parameter(property = "gcs-cache.policyFile")
    @Nullable
    String policyFile;

    @Override
    void run(Mojos mojos) {
        mojos.getPolicy();
    }
}
