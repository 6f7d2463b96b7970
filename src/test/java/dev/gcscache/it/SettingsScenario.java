package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SortedMap;

/** Spring Boot and Spring Cloud go through all settings, and only those that they bind count. */
public final class SettingsScenario extends GoalCacheScenario {

    private static final String SHOP = "shop surefire:test";
    private static final String CURIOUS = "shop surefire:test@curious";

    @Override
    void run() throws Exception {
        assertThat(tests(onCi(project(), 1).succeeds()).values()).containsOnly("miss, no earlier result");

        Checkout later = project();
        later.edit("src/main/resources/git.properties", "1111111", "2222222");
        later.edit("src/main/resources/git.properties", "2020", "2021");
        assertThat(tests(onCi(later, 2).succeeds()).values())
                .hasSize(2)
                .allMatch(outcome -> outcome.startsWith("hit, restored"));

        SortedMap<String, String> onLaptop = tests(cached(project(), "test")
                .variable("CI", "")
                .variable("EDITOR", "vi")
                .variable("NVM_DIR", "nvm")
                .variable("INFOPATH", "info")
                .jvmOption("-Duser.name=guest")
                .succeeds());
        assertThat(onLaptop.get(SHOP)).startsWith("hit, restored");
        assertThat(onLaptop).containsEntry(CURIOUS, "miss, the property user.name changed");

        assertThat(tests(onCi(later, 3)
                        .variable("SHOP_GREETING", "Bye")
                        .withOthersStackTraces()
                        .fails()))
                .containsEntry(SHOP, "miss, the variable SHOP_GREETING is new");
        assertThat(tests(onCi(later, 4)
                        .variable("SHOP_LIMITS_EXTRA", 1)
                        .withOthersStackTraces()
                        .fails()))
                .containsEntry(SHOP, "miss, the variable SHOP_LIMITS_EXTRA is new since the closest run on main");
    }

    private Mvn onCi(Checkout checkout, int run) {
        return cached(checkout, "test", "-Dacme.pipeline=" + run)
                .variable("ACME_BUILD", run)
                .variable("ACME_TOKEN", "secret-of-run-" + run)
                .variable("HOSTNAME", "host" + run);
    }
}
