package dev.gcscache.settings;

import dev.gcscache.session.Branches;
import dev.gcscache.session.Build;
import dev.gcscache.session.DefaultBranch;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.SlowHash;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the parameters that name an entry. */
public final class Names {
    private Names() {}

    static String app(Options options, Build build) {
        String module = build.artifactId();
        return checked(
                "app",
                options.text("app") == null && module != null
                        ? module
                        : options.required("app", "the application's name, since there is no pom to take it from"));
    }

    /** The branches to read, in order. The first is the build's own, and the only one that is written. */
    public static List<String> branches(Options options, Build build) {
        return Stream.of(own(options, build, false), fallbacks(options))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** For a cache that needs no set-up: the branch is detected, and the default branch is read last. */
    static List<String> branchesWithDefault(Options options, Build build) {
        List<String> own = own(options, build, true);
        List<String> fallbacks = fallbacks(options);
        return Stream.of(own, fallbacks, DefaultBranch.after(own, fallbacks, build))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The build's branch, and the one that it starts from. */
    private static List<String> own(Options options, Build build, boolean detectByDefault) {
        String given = options.text("branch");
        boolean detect = options.flag("detectBranch", detectByDefault);
        if (given != null) {
            return List.of(checked("branch", given));
        }
        return detect ? Branches.detected(build) : Branches.sharedUnlessPullRequest(build);
    }

    private static List<String> fallbacks(Options options) {
        return options.list("fallbackBranches").stream()
                .map(branch -> checked("fallbackBranches", branch))
                .toList();
    }

    /** {@code cacheName} as it was given. */
    static String label(Options options) {
        return checked("cacheName", options.required("cacheName", "a name for this cache, such as npm"));
    }

    /** {@code cacheName} as the store has it. */
    static String cacheName(Options options, Build build) {
        return label(options)
                + (options.flag("perPlatform", false)
                        ? "-" + build.environment().platform()
                        : "");
    }

    /** {@code checksumValue} is stored as text or as a quick hash, so one that holds a secret gives way to a slow one. */
    static @Nullable String checksumValue(Options options, Build build) {
        String value = options.text("checksumValue");
        Map<String, String> variables = build.environment().variables();
        return value != null
                        && (Secrets.holdsSecret(value, variables)
                                || !Secrets.in(value, variables).hiddenIn(value).equals(value))
                ? SlowHash.of(label(options) + " checksumValue", value)
                : value;
    }

    static String checked(String parameter, String value) {
        return ObjectNames.check(parameter, Text.stripSlashes(value));
    }
}
