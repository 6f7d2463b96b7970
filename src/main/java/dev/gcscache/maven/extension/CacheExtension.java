package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.ModuleLayouts;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.report.BuildSummary;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.Text;
import javax.inject.Inject;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the declarations before the build starts, and sums the caches up when it has ended. */
public final class CacheExtension extends AbstractMavenLifecycleParticipant {
    private static final Logger LOG = LoggerFactory.getLogger(CacheExtension.class);

    @Inject
    private MavenServices services;

    @Override
    public void afterSessionStart(MavenSession session) throws MavenExecutionException {
        RuleCaches.open(session, services);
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
        if (state.isFirst("sum the caches up")) {
            new BuildSummary(state).lines().forEach(LOG::info);
        }
    }
}
