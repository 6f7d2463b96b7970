package dev.gcscache.session;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The branch of a build, as its surroundings tell it.
 *
 * @param base the branch to read next, such as the one that a pull request goes into, if known
 * @param source who told
 */
record Detected(String branch, @Nullable String base, String source) {
    /** Stands for the number of a pull request that nothing tells. */
    static final String NO_NUMBER = "unknown";

    private static final Pattern PULL_REQUEST = Pattern.compile("refs/(?:pull|merge-requests|pull-requests)/(\\d+)/.*");

    /** GitHub's merge queue pushes such branches, so any service may be asked to build one. */
    private static final Pattern QUEUE = Pattern.compile("gh-readonly-queue/(.+)/pr-(\\d+)-[0-9a-f]+");

    /** A pull request has a branch of its own, whatever its author calls theirs. */
    static Detected pullRequest(String number, @Nullable String base, String source) {
        return new Detected("pr/" + number, base == null ? null : base.replaceFirst("^refs/heads/", ""), source);
    }

    /** Some events are known to check out code that nobody has accepted yet, without saying whose. */
    boolean mayBePullRequest() {
        return branch.startsWith("pr/") || branch.startsWith("event/");
    }

    /** The number in a reference that a forge keeps for a pull request. */
    static Optional<String> pullRequestOf(String ref) {
        return Optional.of(PULL_REQUEST.matcher(ref)).filter(Matcher::matches).map(match -> match.group(1));
    }

    /** A full git reference, or a branch's name. Tags are kept apart, since one may be called like a branch. */
    static Detected ref(String ref, String source) {
        String branch = ref.replaceFirst("^refs/(heads/|(?=tags/))", "");
        Matcher queue = QUEUE.matcher(branch);
        if (queue.matches()) {
            return pullRequest(queue.group(2), queue.group(1), source);
        }
        return pullRequestOf(ref)
                .map(number -> pullRequest(number, null, source))
                .orElseGet(() -> new Detected(branch, null, source));
    }
}
