package dev.gcscache.maven.model;

import dev.gcscache.session.BuildResources;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.SessionData;

/** Keeps the {@link BuildState} in Maven's session, since a daemon uses one extension for many builds. */
public final class SessionState {
    private SessionState() {}

    public static BuildState of(MavenSession session) {
        return of(session.getRepositorySession());
    }

    public static BuildState of(RepositorySystemSession session) {
        SessionData data = session.getData();
        return new BuildState(name -> {
            String key = "dev.gcscache." + name;
            if (data.get(key) == null) {
                data.set(key, null, new ConcurrentHashMap<>());
            }
            return data.get(key);
        });
    }

    /** Those of this class loader. Whoever asks first has them closed when the build ends, before Maven sums it up. */
    public static BuildResources resources(MavenSession session) {
        return of(session).local(BuildResources.class, () -> {
            if (session.getRequest().getExecutionListener() == null) {
                return BuildResources.none();
            }
            BuildResources resources = BuildResources.lasting();
            Listeners.before("sessionEnded", session, event -> close(resources, session));
            return resources;
        });
    }

    private static void close(BuildResources resources, MavenSession session) {
        try {
            resources.close();
        } catch (CacheException | CancelledException e) {
            session.getResult().addException(Failures.ofBuild(e));
        }
    }

    /** Names a module in the state. It is the same for the copy that a fork works on, and after a change of version. */
    public static String idOf(MavenProject project) {
        return project.getGroupId() + ":" + project.getArtifactId();
    }
}
