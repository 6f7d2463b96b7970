package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;

/** Takes away what grant gave. */
@Mojo(name = "revoke", threadSafe = true, requiresProject = false)
public final class RevokeMojo extends MembersMojo {
    @Override
    void run(Mojos mojos) {
        mojos.revoke();
    }
}
