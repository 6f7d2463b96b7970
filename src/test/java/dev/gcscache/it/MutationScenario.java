package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.mutation.Campaign;
import java.util.List;

/** A short {@link Campaign}, which the properties {@code mutation.seed} and {@code mutation.count} choose. */
public final class MutationScenario extends GoalCacheScenario {

    @Override
    void run() throws Exception {
        Checkout shop = project();
        plain(shop, "test-compile").succeeds();
        List<Campaign.Step> steps = new Campaign(shop.root(), way -> test(shop, way), out())
                .run(Long.getLong("mutation.seed", 1), Integer.getInteger("mutation.count", 3), 1);

        assertThat(steps).noneMatch(Campaign.Step::isWrong);
        assertThat(steps)
                .as("changes that fail, and for which classes were skipped")
                .anyMatch(step -> step.verdict().equals("fails") && step.isCompared());
    }

    private String test(Checkout shop, Campaign.Way way) throws Exception {
        Mvn build = way == Campaign.Way.PLAIN
                ? plain(shop, "surefire:test")
                : cached(shop, "surefire:test")
                        .set("goals.testClasses", "on")
                        .set("goals.readOnly", way == Campaign.Way.SELECTING);
        return build.withOthersStackTraces().ends().text();
    }
}
