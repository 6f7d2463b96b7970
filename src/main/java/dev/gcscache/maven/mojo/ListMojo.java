package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Shows each version of an app's caches with its size, its age and a total. */
@Mojo(name = "list", threadSafe = true, requiresProject = false)
public final class ListMojo extends ScopeMojo {
    /** Also writes the entries to this file, as JSON. */
    @Parameter(property = "gcs-cache.jsonFile")
    @Nullable
    String jsonFile;

    @Override
    void run(Mojos mojos) {
        mojos.list();
    }
}
