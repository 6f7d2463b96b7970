package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.Failures;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.ModuleLayouts;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.report.BuildSummary;
import dev.gcscache.repository.RepositoryCache;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.BuildState;
import dev.gcscache.settings.RepositorySettings;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Text;
import java.util.Optional;
import javax.inject.Inject;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the three caches before the build, and ends them after it. */
public final class CacheExtension extends AbstractMavenLifecycleParticipant {
    private static final Logger LOG = LoggerFactory.getLogger(CacheExtension.class);
    private static final String SUMMARY = "sum the caches up";

    @Inject
    private MavenServices services;

    /** Maven calls this only on a core extension. */
    @Override
    public void afterSessionStart(MavenSession session) throws MavenExecutionException {
        RuleCaches.open(session, services);
        // The jar may be both in .mvn/extensions.xml and on maven.ext.class.path.
        if (!ThisPlugin.isUpkeep(session.getGoals())
                && SessionState.of(session).isFirst("repository extension started")) {
            Failures.inBuild(() -> restoreRepository(session));
        }
    }

    private void restoreRepository(MavenSession session) {
        EarlySettings early = EarlySettings.of(session, services);
        Build build = early.build(session, services, BuildResources.none(), getClass());
        RepositorySettings.read(early.properties(), build).ifPresent(request -> {
            RepositoryCache cache = new RepositoryCache(request, new RepositoryLayout(session), build);
            cache.restore();
            SessionState.of(session).local(RepositoryCache.class, () -> cache);
            // Maven may end a copy of this extension in a pom first, when the repository is not stored yet.
            SessionState.of(session).isFirst(SUMMARY);
        });
    }

    @Override
    public void afterProjectsRead(MavenSession session) throws MavenExecutionException {
        ShortGoals.spellOut(session);
        if (SessionState.of(session).isFirst("listen for finished goals")) {
            new ModuleLayouts(session).listen();
        }
        DeclaredCaches declared = DeclaredCaches.claim(session, services, text -> LOG.warn(Text.printable(text)));
        if (!declared.modules().isEmpty()) {
            Hooks.install(declared, session, services);
        }
        RuleCaches.install(session, services);
        new UpcomingGoals(session, services, declared.modules()).prepare(1);
    }

    @Override
    public void afterSessionEnd(MavenSession session) {
        BuildState state = SessionState.of(session);
        RuleCaches.end(session);
        boolean succeeded = !session.getResult().hasExceptions();
        Optional<RepositoryCache> repository = state.findLocal(RepositoryCache.class);
        try {
            repository.ifPresent(cache -> cache.store(RepositorySpy.used(session), succeeded));
        } catch (CacheException | CancelledException e) {
            session.getResult().addException(Failures.ofBuild(e));
        }
        if (repository.isPresent() || state.isFirst(SUMMARY)) {
            new BuildSummary(state).lines().forEach(LOG::info);
        }
        state.findLocal(GoalTimes.class).ifPresent(times -> times.writeReport(repository.map(RepositoryCache::timed)));
    }
}
