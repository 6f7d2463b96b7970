package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Stores directories. With a checksum, it does nothing after a hit of load-fs in the same build. */
@Mojo(name = "store-fs", defaultPhase = LifecyclePhase.PACKAGE, threadSafe = true, requiresProject = false)
public final class StoreFsMojo extends WritingMojo {
    @Override
    void run(Mojos mojos) {
        mojos.store();
    }
}
