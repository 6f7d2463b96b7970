package dev.gcscache.maven.mojo;

import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Names the first inputs in which the reports of two builds differ. */
@Mojo(name = "compare", threadSafe = true, requiresProject = false, aggregator = true)
public final class CompareMojo extends BaseMojo {
    /** The report.json of one build. */
    @Parameter(property = "gcs-cache.first")
    @Nullable
    String first;

    /** The report.json of the other build. */
    @Parameter(property = "gcs-cache.second")
    @Nullable
    String second;

    @Override
    void run(Mojos mojos) {
        mojos.compare();
    }
}
