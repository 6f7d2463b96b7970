package dev.gcscache.settings;

import dev.gcscache.admin.DoctorGoal;
import dev.gcscache.admin.GrantGoals;
import dev.gcscache.admin.ListGoal;
import dev.gcscache.admin.PolicyGoals;
import dev.gcscache.admin.PruneGoal;
import dev.gcscache.declared.CacheFlow;
import dev.gcscache.declared.CachedExecutions;
import dev.gcscache.declared.Command;
import dev.gcscache.declared.CommandWork;
import dev.gcscache.declared.OnMiss;
import dev.gcscache.declared.ResultProperties;
import dev.gcscache.declared.Work;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.report.CompareGoal;
import dev.gcscache.session.AuthGoal;
import dev.gcscache.session.Build;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The way into each goal from the text of its parameters. All are checked before anything changes. */
public record Mojos(Options options, Build build, ModuleLayout layout, Consumer<ResultProperties> results) {
    /** The parameters that say which entries a goal reads, and how. */
    public static final List<String> PREPARED = Stream.concat(
                    ExtensionSettings.SHARED.stream(), Stream.of("cacheName", "perPlatform", "onInexistantCache"))
            .toList();

    /** Those, and all else that {@link #prepare} reads. */
    public static final List<String> READ_AHEAD = Stream.concat(
                    PREPARED.stream(), Stream.of("directories", "checksumFile", "checksumFiles", "checksumValue"))
            .toList();

    public void cached() {
        Command command = CacheSettings.command(options, build);
        if (skipsCache(true)) {
            command.run();
        } else {
            Work work =
                    new CommandWork(command, Checkout.around(build.baseDir()), CacheSettings.ignoresCommand(options));
            CacheFlow.open(CacheSettings.forWork(options, build, layout), build, results)
                    .cached(work, command::run);
        }
    }

    /** Stands in for a step of {@code cacheableExecutions}. */
    public void cached(CachedExecutions cache, CachedExecutions.Arrival arrival) {
        if (skipsCache(true)) {
            arrival.real().run();
        } else {
            cache.take(
                    arrival,
                    () -> new CachedExecutions.Request(
                            CacheSettings.forWork(options, build, layout), options.list("checksumIgnores"), results),
                    build);
        }
    }

    public void load() {
        if (!skipsCache(true)) {
            flow(OnMiss.IGNORE, false).load();
        }
    }

    public void exists() {
        if (!skipsCache(true)) {
            flow(OnMiss.FAIL, true).exists();
        }
    }

    public void store() {
        if (!skipsCache(false)) {
            flow(OnMiss.IGNORE, true).store();
        }
    }

    /**
     * Prepares for a cache goal that the build will reach. It says nothing and never fails: the goal itself will find any
     * mistake, and may have other settings by then.
     */
    public void prepare(boolean loads) {
        try {
            if (!options.flag("skip", false) && options.areResolved(PREPARED)) {
                options.set("maxAttempts", "1");
                flow(OnMiss.IGNORE, false).readAhead(loads);
            }
        } catch (CacheException e) {
            build.reporter().debug("Not reading ahead: " + e.getMessage());
        }
    }

    /** {@code typed} tells a goal on the command line from one that is bound to a phase. */
    public void auth(boolean typed) {
        plainly(() -> AuthGoal.run(
                new AuthGoal.Request(
                        StoreSettings.read(options, build),
                        options.flag("persist", typed),
                        options.flag("logout", false),
                        typed),
                build));
    }

    /** Checks the store's address before {@code setUp} writes it down. */
    public void init(Runnable setUp) {
        plainly(() -> {
            StoreSettings.read(options, build);
            setUp.run();
        });
    }

    public void compare() {
        String what = "the report.json of a build";
        plainly(() -> CompareGoal.run(
                build.path("first", options.required("first", what)),
                build.path("second", options.required("second", what)),
                build.reporter()));
    }

    public void list() {
        plainly(() -> ListGoal.run(UpkeepSettings.list(options, build), build));
    }

    public void prune() {
        plainly(() -> PruneGoal.run(UpkeepSettings.prune(options, build), build));
    }

    public void grant() {
        plainly(() -> new GrantGoals(AccessSettings.grant(options, build), build).grant());
    }

    public void revoke() {
        plainly(() -> new GrantGoals(AccessSettings.revoke(options, build), build).revoke());
    }

    public void getPolicy() {
        plainly(() -> PolicyGoals.get(
                StoreSettings.read(options, build),
                AccessSettings.objects(options),
                options.path("policyFile", build),
                build));
    }

    public void setPolicy() {
        plainly(() -> PolicyGoals.set(AccessSettings.setPolicy(options, build), build));
    }

    public void roles() {
        plainly(() -> PolicyGoals.roles(StoreSettings.read(options, build), build));
    }

    /** With {@code cachesGoals}, it checks the branches that the cache of goals uses. */
    public void doctor(boolean cachesGoals) {
        plainly(() -> DoctorGoal.run(AccessSettings.doctor(options, build, cachesGoals), build));
    }

    private CacheFlow flow(OnMiss onMiss, boolean failOnError) {
        return CacheFlow.open(CacheSettings.read(options, build, layout, onMiss, failOnError), build, results);
    }

    private boolean skipsCache(boolean looksUp) {
        if (!options.flag("skip", false)) {
            return false;
        }
        String cacheName = options.text("cacheName");
        if (looksUp && cacheName != null) {
            results.accept(new ResultProperties(cacheName, false, null, null));
        }
        build.reporter().info("Skipping the cache, because skip is set.");
        return true;
    }

    /** Applies {@code skip} and {@code failOnError} to a goal that has nothing to fall back on. */
    private void plainly(Runnable goal) {
        boolean fail = options.flag("failOnError", true);
        build.resources().background().await(subject -> true);
        build.resources().readAhead().forgetAll();
        try {
            if (options.flag("skip", false)) {
                build.reporter().info("Skipping, because skip is set.");
            } else {
                goal.run();
            }
        } catch (StoreException e) {
            if (fail) {
                throw e;
            }
            build.reporter().warn(String.valueOf(e.getMessage()));
        }
    }
}
