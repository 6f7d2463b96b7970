package dev.gcscache.maven.mojo;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.extension.DeclaredCaches;
import dev.gcscache.maven.extension.DescriptorSwap;
import dev.gcscache.maven.extension.Invocation;
import dev.gcscache.maven.extension.MojoContext;
import dev.gcscache.maven.extension.UpcomingGoals;
import dev.gcscache.maven.model.Failures;
import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.settings.Mojos;
import dev.gcscache.settings.Options;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The parameters that every goal has. The fields only declare them: {@link MojoContext} reads their values, as text. */
abstract class BaseMojo extends AbstractMojo {
    /**
     * Where the caches are: gs://bucket, gs://bucket/prefix, or a folder (a file: URL, or a path that starts with /, ./
     * or ~). Default: the folder store under home.
     */
    @Parameter(property = "gcs-cache.bucketUrl")
    @Nullable
    String bucketUrl;

    /** The folder for the default store, the saved key and the up-to-date records. Default: gcs-cache in the user's cache folder. */
    @Parameter(property = "gcs-cache.home")
    @Nullable
    String home;

    /** Does nothing; cached-fs still runs its command. Default: false. */
    @Parameter(property = "gcs-cache.skip")
    @Nullable
    String skip;

    /** Whether trouble with the store fails the build. If not, it is a warning and counts as a miss. Default: false for cached-fs and load-fs, else true. A change of the policy and a check of doctor always fail it. */
    @Parameter(property = "gcs-cache.failOnError")
    @Nullable
    String failOnError;

    /** The path of a JSON key: service-account, user, workload-identity or impersonated. */
    @Parameter(property = "gcs-cache.keyConfigFile")
    @Nullable
    String keyConfigFile;

    /** An https address from which to fetch the key. */
    // Maven logs a parameter's value under -X, but of this type only the expression.
    @Parameter(property = "gcs-cache.keyConfigUrl")
    @Nullable
    PlexusConfiguration keyConfigUrl;

    /** The id of a server in settings.xml whose password, encrypted or not, is the key's path, its https address, or the key in base64. */
    @Parameter(property = "gcs-cache.serverId")
    @Nullable
    String serverId;

    /** Another Cloud Storage endpoint. Default: STORAGE_EMULATOR_HOST, else Google's. */
    @Parameter(property = "gcs-cache.endpoint")
    @Nullable
    String endpoint;

    /** The project to bill for a requester-pays bucket. */
    @Parameter(property = "gcs-cache.userProject")
    @Nullable
    String userProject;

    /** How often a request is tried without making progress. Default: 6. */
    @Parameter(property = "gcs-cache.maxAttempts")
    @Nullable
    String maxAttempts;

    /** The longest first wait before a retry. It doubles with each try. Default: 1s. */
    @Parameter(property = "gcs-cache.retryDelay")
    @Nullable
    String retryDelay;

    /** The longest wait before a retry. Default: 32s. */
    @Parameter(property = "gcs-cache.maxRetryDelay")
    @Nullable
    String maxRetryDelay;

    /** How long a request may be silent, in either direction, before it is cut and retried. Default: 30s. */
    @Parameter(property = "gcs-cache.stallTimeout")
    @Nullable
    String stallTimeout;

    /** The deadline of a whole load or store. The command does not count. Default: 30m. */
    @Parameter(property = "gcs-cache.timeout")
    @Nullable
    String timeout;

    /** Threads for compressing and for files; 1 also sends one request at a time. Default: the cores, up to 16. */
    @Parameter(property = "gcs-cache.threads")
    @Nullable
    String threads;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private @Nullable MavenSession session;

    @Parameter(defaultValue = "${project}", readonly = true)
    private @Nullable MavenProject project;

    @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
    private @Nullable MojoExecution execution;

    @Inject
    private MavenServices services;

    abstract void run(Mojos mojos);

    final MojoContext context() {
        return new MojoContext(requireNonNull(session), project, requireNonNull(execution), services);
    }

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        MojoContext goal = context();
        Optional<Invocation> another = DescriptorSwap.resume(goal.execution(), goal.session(), services);
        if (another.isPresent()) {
            another.get().passTo(new DeclaredCaches(Set.of(), goal.session(), services));
            return;
        }
        Reporter reporter = new LogReporter(LoggerFactory.getLogger(getClass()), goal.session());
        try {
            Options options = goal.options();
            if (options.list("cacheableExecutions").isEmpty()) {
                goal.check(options, reporter);
            }
            if (!options.flag("skip", false)) {
                // Without the extension, this is the first chance to read ahead of the other mojos.
                new UpcomingGoals(goal.session(), services, Set.of()).prepare(2);
            }
            run(goal.mojos(options, goal.execution(), List.of(), reporter));
        } catch (CacheException | CancelledException e) {
            throw Failures.ofGoal("", e);
        }
    }
}
