package dev.gcscache.maven.mojo;

import dev.gcscache.maven.extension.Adoption;
import dev.gcscache.maven.extension.MojoContext;
import dev.gcscache.settings.Mojos;
import org.apache.maven.plugins.annotations.Mojo;

/** Turns the cache of goals on in .mvn, and says which of the build's goals will be cached. */
@Mojo(name = "init", threadSafe = true, requiresProject = false, aggregator = true)
public final class InitMojo extends BaseMojo {
    @Override
    void run(Mojos mojos) {
        MojoContext goal = context();
        mojos.init(() -> new Adoption(goal.session(), goal.services(), mojos.build())
                .init(goal.execution().getVersion()));
    }
}
