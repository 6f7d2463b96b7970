package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Looks an entry up without downloading its content. By default, it fails when there is none. */
@Mojo(name = "fs-exists", defaultPhase = LifecyclePhase.INITIALIZE, threadSafe = true, requiresProject = false)
public final class FsExistsMojo extends LookupMojo {
    @Override
    void run(Mojos mojos) {
        mojos.exists();
    }
}
