package dev.gcscache.session;

import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The branches that a build reads and writes. */
public final class Branches {
    public static final String NO_BRANCH = "unknown-branch";
    private static final String HEAD_MAY_MISLEAD = "This seems to be a CI build, but no variable that the plugin knows"
            + " names its branch, so git's HEAD is used. HEAD may mislead: some services build a pull request on the"
            + " branch that it goes into, whose entries it would then overwrite. Set branch from the service's"
            + " variables, to pr/<number> for a pull request.";

    private Branches() {}

    /** The build's own branch, and then the base of its pull request if it has one. */
    public static List<String> detected(Build build) {
        Optional<Detected> detected = detect(build);
        List<String> branches = new ArrayList<>();
        branches.add(name("the detected branch", detected.map(Detected::branch).orElse(NO_BRANCH)));
        detected.map(Detected::base).ifPresent(base -> branches.add(name("the detected base branch", base)));
        String line = detected.map(found -> "Branch " + found.branch() + ", from " + found.source()
                        + (found.base() == null ? "." : "; its base is " + found.base() + "."))
                .orElse("No branch was detected, so it is " + NO_BRANCH + ". Set branch to name one.");
        if (build.state().isFirst(line)) {
            build.reporter().info(line);
        }
        return branches;
    }

    /** For a cache with no branch set: a pull request reads the shared branch, and writes one of its own. */
    public static List<String> sharedUnlessPullRequest(Build build) {
        Detected found = fromService(build).filter(Detected::mayBePullRequest).orElse(null);
        if (found == null) {
            return List.of(NO_BRANCH);
        }
        String line = "Branch " + found.branch() + ", from " + found.source() + ". With no branch set, caches read "
                + NO_BRANCH + " too, and store only on " + found.branch() + ".";
        if (build.state().isFirst(line)) {
            build.reporter().info(line);
        }
        return List.of(name("the detected branch", found.branch()), NO_BRANCH);
    }

    public static boolean isCiBuild(Build build) {
        return CiVariables.onAService(build.environment());
    }

    /** Asks the CI service, then git. */
    private static Optional<Detected> detect(Build build) {
        return fromService(build).or(() -> fromGit(build));
    }

    private static Optional<Detected> fromService(Build build) {
        return GitHubEvent.detect(build.environment(), build.baseDir())
                .or(() -> CiVariables.detect(build.environment()));
    }

    private static Optional<Detected> fromGit(Build build) {
        Optional<Detected> head = GitHead.detect(build.baseDir());
        if (head.isPresent()
                && CiVariables.onAService(build.environment())
                && build.state().isFirst(HEAD_MAY_MISLEAD)) {
            build.reporter().warn(HEAD_MAY_MISLEAD);
        }
        return head;
    }

    private static String name(String parameter, String value) {
        return ObjectNames.check(parameter, Text.stripSlashes(value));
    }
}
