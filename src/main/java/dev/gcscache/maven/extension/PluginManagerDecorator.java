package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.InvalidPluginDescriptorException;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.MojoNotFoundException;
import org.apache.maven.plugin.PluginConfigurationException;
import org.apache.maven.plugin.PluginDescriptorParsingException;
import org.apache.maven.plugin.PluginManagerException;
import org.apache.maven.plugin.PluginNotFoundException;
import org.apache.maven.plugin.PluginResolutionException;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.classworlds.realm.ClassRealm;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.sisu.Priority;

/**
 * The hook of a core extension: it takes the place of the component with which Maven runs every goal. A build extension comes
 * too late for that, since Maven has by then taken its own.
 */
@Priority(10)
public final class PluginManagerDecorator implements BuildPluginManager {
    /** In the order of their rank. Maven's own is the last, and another extension may have put one before it. */
    @Inject
    List<BuildPluginManager> managers;

    /** {@code turns} has a lock for each module. */
    private record Interceptors(List<Interceptor> all, List<Bystander> bystanders, Map<String, Object> turns) {}

    public static boolean isInUse(MavenServices services) {
        return ThisPlugin.isCoreExtension() && services.plugins instanceof PluginManagerDecorator;
    }

    static void add(Interceptor interceptor, MavenSession session) {
        interceptors(session).all.add(interceptor);
    }

    /** It outranks the others. */
    static void addFirst(Interceptor interceptor, MavenSession session) {
        interceptors(session).all.add(0, interceptor);
    }

    /** Only a core extension can have one, and only beside an interceptor. */
    public static void add(Bystander bystander, MavenSession session) {
        interceptors(session).bystanders.add(bystander);
    }

    private static Interceptors interceptors(MavenSession session) {
        return SessionState.of(session)
                .local(
                        Interceptors.class,
                        () -> new Interceptors(
                                new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>(), new ConcurrentHashMap<>()));
    }

    @Override
    public void executeMojo(MavenSession session, MojoExecution execution)
            throws MojoFailureException, MojoExecutionException, PluginConfigurationException, PluginManagerException {
        MavenProject project = session.getCurrentProject();
        Interceptors interceptors = interceptors(session);
        if (project == null || interceptors.all.isEmpty()) {
            next().executeMojo(session, execution);
        } else if ("concurrent".equals(session.getRequest().getBuilderId())) {
            // That builder of Maven 4 runs a module's goals side by side, so one's files would pass for another's.
            synchronized (interceptors.turns.computeIfAbsent(SessionState.idOf(project), id -> new Object())) {
                offer(new Invocation(session, project, execution, next()), interceptors);
            }
        } else {
            offer(new Invocation(session, project, execution, next()), interceptors);
        }
    }

    private static void offer(Invocation invocation, Interceptors interceptors)
            throws MojoFailureException, MojoExecutionException, PluginConfigurationException, PluginManagerException {
        List<Consumer<Boolean>> ends = interceptors.bystanders.stream()
                .map(one -> one.before(invocation))
                .toList();
        boolean succeeded = false;
        try {
            Interceptor covering = interceptors.all.stream()
                    .filter(one -> one.covers(invocation.project(), invocation.execution()))
                    .findFirst()
                    .orElse(null);
            if (covering != null) {
                invocation.passTo(covering);
            } else {
                invocation.runner().executeMojo(invocation.session(), invocation.execution());
            }
            succeeded = true;
        } finally {
            for (Consumer<Boolean> end : ends) {
                end.accept(succeeded);
            }
        }
    }

    /** Other class loaders may have this class too. */
    private BuildPluginManager next() {
        for (BuildPluginManager manager : managers) {
            if (!manager.getClass().getName().equals(getClass().getName())) {
                return manager;
            }
        }
        throw new IllegalStateException("Maven has no BuildPluginManager of its own.");
    }

    @Override
    public PluginDescriptor loadPlugin(
            Plugin plugin, List<RemoteRepository> repositories, RepositorySystemSession session)
            throws PluginNotFoundException, PluginResolutionException, PluginDescriptorParsingException,
                    InvalidPluginDescriptorException {
        return next().loadPlugin(plugin, repositories, session);
    }

    @Override
    public MojoDescriptor getMojoDescriptor(
            Plugin plugin, String goal, List<RemoteRepository> repositories, RepositorySystemSession session)
            throws PluginNotFoundException, PluginResolutionException, PluginDescriptorParsingException,
                    MojoNotFoundException, InvalidPluginDescriptorException {
        return next().getMojoDescriptor(plugin, goal, repositories, session);
    }

    @Override
    public ClassRealm getPluginRealm(MavenSession session, PluginDescriptor plugin)
            throws PluginResolutionException, PluginManagerException {
        return next().getPluginRealm(session, plugin);
    }
}
