package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Checks a key by fetching a token, and makes it the identity for later goals. */
@Mojo(name = "auth", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true, requiresProject = false)
public final class AuthMojo extends BaseMojo {
    /** Saves the key under home for later runs. Default: true when typed on the command line, false when bound to a phase. */
    @Parameter(property = "gcs-cache.persist")
    @Nullable
    String persist;

    /** Removes the saved key. Default: false. */
    @Parameter(property = "gcs-cache.logout")
    @Nullable
    String logout;

    @Override
    void run(Mojos mojos) {
        mojos.auth(context().isTyped());
    }
}
