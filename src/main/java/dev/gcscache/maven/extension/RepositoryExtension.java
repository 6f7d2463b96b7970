package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.Failures;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.repository.RepositoryCache;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.settings.RepositorySettings;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import javax.inject.Inject;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;

/** Caches the local Maven repository. Maven starts a session this early only for a core extension. */
public final class RepositoryExtension extends AbstractMavenLifecycleParticipant {
    @Inject
    private MavenServices services;

    @Override
    public void afterSessionStart(MavenSession session) throws MavenExecutionException {
        // The jar may be both in .mvn/extensions.xml and on maven.ext.class.path.
        if (ThisPlugin.isUpkeep(session.getGoals())
                || !SessionState.of(session).isFirst("repository extension started")) {
            return;
        }
        reporting(() -> {
            EarlySettings early = EarlySettings.of(session, services);
            Build build = early.build(session, services, BuildResources.none(), getClass());
            RepositorySettings.read(early.properties(), build).ifPresent(request -> {
                RepositoryCache cache = new RepositoryCache(request, new RepositoryLayout(session), build);
                cache.restore();

                SessionState.of(session).local(RepositoryCache.class, () -> cache);
            });
        });
    }

    @Override
    public void afterSessionEnd(MavenSession session) throws MavenExecutionException {
        reporting(() -> SessionState.of(session)
                .findLocal(RepositoryCache.class)
                .ifPresent(cache -> cache.store(
                        RepositorySpy.used(session), !session.getResult().hasExceptions())));
    }

    private static void reporting(Runnable step) throws MavenExecutionException {
        try {
            step.run();
        } catch (CacheException | CancelledException e) {
            throw Failures.ofBuild(e);
        }
    }
}
