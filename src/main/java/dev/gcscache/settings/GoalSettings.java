package dev.gcscache.settings;

import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.machine.Environment;
import dev.gcscache.repository.RepositoryRequest;
import dev.gcscache.session.Branches;
import dev.gcscache.session.Build;
import dev.gcscache.session.DefaultBranch;
import dev.gcscache.session.StoreConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Reads the settings of the cache of goals. */
public final class GoalSettings {
    public static final String SWITCH = "goals";

    /** The settings that only this cache has. */
    public static final List<String> NAMES = List.of(
            SWITCH,
            "goals.readOnly",
            "goals.localSize",
            "goals.maxAge",
            "goals.rerun",
            "goals.testClasses",
            ShardSettings.NAME);

    private static final long LOCAL_SIZE = 2_000_000_000L;
    private static final Duration MAX_AGE = Duration.ofDays(7);

    private enum TestClasses {
        AUTO,
        ON,
        OFF
    }

    private GoalSettings() {}

    /** Whether the command line or a variable turns the cache on, whatever else it needs. */
    public static boolean isAskedFor(Properties typed, Environment environment) {
        String property = Options.PREFIX + SWITCH;
        String mode = Options.of(Map.of(property, typed.getProperty(property, "")))
                .orFrom(environment, List.of(SWITCH))
                .text(SWITCH);
        return mode != null && mode.matches("(?i)on|refresh|verify");
    }

    /** Empty where the cache is off. */
    public static Optional<GoalsRequest> read(Map<String, String> properties, Build build) {
        ExtensionSettings settings = ExtensionSettings.of(properties, SWITCH + ".", NAMES, build);
        if (settings.isOn("skip")) {
            return Optional.empty();
        }
        Shard shard = ShardSettings.read(settings.options(), build.environment());
        Optional<GoalsRequest> request = read(settings, shard, build);
        if (shard != null) {
            ShardSettings.check(shard, request);
        }
        return request;
    }

    private static Optional<GoalsRequest> read(ExtensionSettings settings, @Nullable Shard shard, Build build) {
        Options options = settings.options();
        if (options.text(SWITCH) == null) {
            return Optional.empty();
        }
        GoalsRequest.Mode mode = options.choice(SWITCH, GoalsRequest.Mode.class).orElseThrow();
        if (mode == GoalsRequest.Mode.OFF || build.artifactId() == null) {
            return Optional.empty();
        }
        settings.checkSpelling();
        if (settings.warnsOfUndefined("Goals are not cached")) {
            return Optional.empty();
        }
        boolean failOnError = options.flag("failOnError", false);
        StoreConfig store = StoreSettings.read(options, build).withOptional(!failOnError);
        boolean isCi = Branches.isCiBuild(build);
        boolean usesBucket = !store.isDefault() && !store.isOffline(build);
        List<String> branches = usesBucket || isCi ? Names.branchesWithDefault(options, build) : List.of();
        return Optional.of(new GoalsRequest(
                mode,
                store,
                Names.app(options, build),
                branches,
                usesBucket,
                settings.writing() == RepositoryRequest.Writing.ON,
                isCi,
                options.size("goals.localSize").orElse(LOCAL_SIZE),
                options.duration("goals.maxAge").orElse(MAX_AGE),
                options.list("goals.rerun"),
                switch (options.choice("goals.testClasses", TestClasses.class).orElse(TestClasses.AUTO)) {
                    case OFF -> GoalsRequest.Classes.IGNORED;
                    case ON -> GoalsRequest.Classes.SELECTED;
                    case AUTO ->
                        isCi && DefaultBranch.mayRelease(branches.get(0), build)
                                ? GoalsRequest.Classes.STORED
                                : GoalsRequest.Classes.SELECTED;
                },
                shard,
                failOnError));
    }
}
