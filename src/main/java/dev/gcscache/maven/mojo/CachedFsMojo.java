package dev.gcscache.maven.mojo;

import dev.gcscache.maven.extension.DeclaredCaches;
import dev.gcscache.maven.extension.MojoContext;
import dev.gcscache.settings.Mojos;
import dev.gcscache.text.ConfigException;
import java.util.List;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Restores the directories if the checksum matches. Otherwise runs the command or the executions, then stores them. */
@Mojo(name = "cached-fs", defaultPhase = LifecyclePhase.INITIALIZE, threadSafe = true, requiresProject = false)
public final class CachedFsMojo extends WritingMojo {
    /** The command that makes the directories, run by the platform's shell. Required, unless cacheableExecutions is set. */
    @Parameter(property = "gcs-cache.cacheableCommand")
    @Nullable
    String cacheableCommand;

    /** The executions of other plugins that make the directories, each as plugin@id, or as plugin for all of its executions. The plugin is a goal prefix, an artifactId or groupId:artifactId. Needs extensions to be true on this plugin. */
    @Parameter(property = "gcs-cache.cacheableExecutions")
    @Nullable
    List<String> cacheableExecutions;

    /** Where the command runs; it moves nothing else. Default: the module's directory. */
    @Parameter(property = "gcs-cache.rootDir")
    @Nullable
    String rootDir;

    /** Branches to read, in order, when this one has no match. */
    @Parameter(property = "gcs-cache.fallbackBranches")
    @Nullable
    List<String> fallbackBranches;

    /** With replace, the directories end as they were stored; with merge, nothing is deleted. Default: replace with a checksum, else merge. */
    @Parameter(property = "gcs-cache.restoreMode")
    @Nullable
    String restoreMode;

    /** With no match, restores the latest version of the first branch that has one as a warm start, which is not a hit. It does not apply where leftovers is delete. Default: false. */
    @Parameter(property = "gcs-cache.restoreStale")
    @Nullable
    String restoreStale;

    /** What to leave out of a version's identity: command, dependencies, coordinates, pom, or a part of an execution as a miss names it, such as antlr4@parser: visitor. Default: nothing. */
    @Parameter(property = "gcs-cache.checksumIgnores")
    @Nullable
    List<String> checksumIgnores;

    @Override
    void run(Mojos mojos) {
        MojoContext goal = context();
        MavenProject project = goal.project();
        if (mojos.options().list("cacheableExecutions").isEmpty()) {
            mojos.cached();
        } else if (project == null || !DeclaredCaches.knows(project, goal.session())) {
            if (!mojos.options().flag("skip", false)) {
                throw new ConfigException(
                        "cacheableExecutions needs the plugin as a build extension. Add <extensions>true</extensions> to this plugin in the pom, beside its <version>.");
            }
        } else if (goal.isTyped()) {
            throw new ConfigException(
                    "cacheableExecutions are cached when they run, so cached-fs has nothing to do by itself. Declare it in an <execution>, and run a phase that reaches them, such as mvn compile.");
        }
    }
}
