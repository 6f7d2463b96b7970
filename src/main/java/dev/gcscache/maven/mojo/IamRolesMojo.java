package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;

/** Lists the roles that can be granted on the bucket, with their titles and descriptions. */
@Mojo(name = "iam-roles", threadSafe = true, requiresProject = false)
public final class IamRolesMojo extends BaseMojo {
    @Override
    void run(Mojos mojos) {
        mojos.roles();
    }
}
