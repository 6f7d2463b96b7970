package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.Listeners;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.session.BuildState;
import java.util.Optional;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * The hook of a build extension. Just after Maven has announced a covered execution, it gets the descriptor of the module's
 * {@code cached-fs}, so that Maven runs that goal in its place. No other hook that a pom can load works on every Maven, in forked
 * lifecycles and with every builder.
 */
public final class DescriptorSwap {
    /** By a swapped execution, one that holds its own descriptor and configuration.  */
    private static final BuildState.Topic<MojoExecution, MojoExecution> ORIGINALS = new BuildState.Topic<>("originals");

    private DescriptorSwap() {}

    static void add(Interceptor interceptor, MavenSession session, MavenServices services) {
        Listeners.after("mojoStarted", session, event -> {
            MavenProject project = event.getProject();
            MojoExecution execution = event.getMojoExecution();
            if (interceptor.covers(project, execution)) {
                MojoExecution original = new MojoExecution(execution.getMojoDescriptor(), execution.getExecutionId());
                give(execution, original);
                SessionState.of(session).of(ORIGINALS).put(execution, original);
                give(
                        new PluginCatalog(session, services.plugins)
                                .plan(
                                        project.getPlugin(ThisPlugin.KEY),
                                        new PluginExecution(),
                                        ThisPlugin.CACHED,
                                        project),
                        execution);
            }
        });
    }

    /** For the goal. If it runs in another's place, that gets its identity back, so that Maven reports a failure as its own. */
    public static Optional<Invocation> resume(MojoExecution execution, MavenSession session, MavenServices services) {
        return Optional.ofNullable(SessionState.of(session).of(ORIGINALS).remove(execution))
                .map(original -> {
                    give(original, execution);
                    return new Invocation(session, session.getCurrentProject(), execution, services.plugins);
                });
    }

    private static void give(MojoExecution from, MojoExecution to) {
        to.setMojoDescriptor(from.getMojoDescriptor());
        to.setConfiguration(from.getConfiguration());
    }
}
