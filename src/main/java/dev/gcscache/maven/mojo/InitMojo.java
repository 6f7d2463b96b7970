package dev.gcscache.maven.mojo;

import dev.gcscache.maven.extension.Adoption;
import dev.gcscache.maven.extension.GoalContext;
import dev.gcscache.settings.Goals;
import org.apache.maven.plugins.annotations.Mojo;

/** Turns the cache of goals on in .mvn, and says which of the build's goals will be cached. */
@Mojo(name = "init", threadSafe = true, requiresProject = false, aggregator = true)
public final class InitMojo extends BaseMojo {
    @Override
    void run(Goals goals) {
        GoalContext goal = context();
        goals.init(() -> new Adoption(goal.session(), goal.services(), goals.build())
                .init(goal.execution().getVersion()));
    }
}
