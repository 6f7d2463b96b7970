package dev.gcscache.session;

import dev.gcscache.store.ObjectNames;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The repository's default branch. Where nothing names it, it is main or master. Anyone may be able to push the other
 * one of the two, so a build that could be of either must not read both.
 */
public final class DefaultBranch {
    private static final Pattern USUAL = Pattern.compile("(?:refs/heads/|(?:refs/remotes/)?origin/)?(main|master)");

    /** Names that do not tell which branch the code is on, or goes into. */
    private static final Pattern UNTELLING =
            Pattern.compile("(?:pr|event|(?:refs/)?tags)/.*|detached|" + Branches.NO_BRANCH);

    private DefaultBranch() {}

    /** What to read last. {@code own} is the build's branch and its base. */
    public static List<String> after(List<String> own, List<String> fallbacks, Build build) {
        Optional<String> known = named(build).or(() -> usualAmong(own)).or(() -> usualAmong(fallbacks));
        if (known.isPresent()) {
            return List.of(known.get());
        } else if (!own.stream().allMatch(UNTELLING.asMatchPredicate())) {
            return List.of("main", "master");
        } else if (fallbacks.isEmpty()) {
            build.reporter()
                    .info("The default branch is not known, so " + own.get(0)
                            + " reads neither main nor master. Name it in fallbackBranches.");
        }
        return List.of();
    }

    /** Whether a build of the branch may be of the default one, or of a tag. */
    public static boolean mayRelease(String branch, Build build) {
        return !branch.startsWith("pr/")
                && (UNTELLING.matcher(branch).matches()
                        || named(build).map(branch::equals).orElse(false)
                        || USUAL.matcher(branch).matches());
    }

    private static Optional<String> named(Build build) {
        return Stream.of(
                        "CI_DEFAULT_BRANCH",
                        "CI_REPO_DEFAULT_BRANCH",
                        "DRONE_REPO_BRANCH",
                        "BUILDKITE_PIPELINE_DEFAULT_BRANCH")
                .map(build.environment()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> GitHubEvent.defaultBranch(build.environment()))
                .or(() -> GitHead.defaultBranch(build.baseDir()))
                .filter(branch -> ObjectNames.problem(branch) == null);
    }

    private static Optional<String> usualAmong(List<String> branches) {
        return branches.stream()
                .map(USUAL::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .findFirst();
    }
}
