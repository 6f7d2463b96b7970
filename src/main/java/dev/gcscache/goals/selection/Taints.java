package dev.gcscache.goals.selection;

import dev.gcscache.agent.Probe;
import dev.gcscache.report.Obstacle;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Gives each obstacle of a run to the test classes that it keeps from being stored. */
final class Taints {

    /** Those that concern no class but their cause. Any other thing, such as a connection, may serve later classes unseen. */
    private static final Set<Obstacle.Kind> OF_CAUSE_ALONE = Set.of(Obstacle.Kind.TRACE, Obstacle.Kind.FILE_OUTSIDE);

    private Taints() {}

    /** By the name of each such class, the reason. Empty if an obstacle concerns the whole run. */
    static Optional<Map<String, String>> of(List<Obstacle> obstacles, List<Fork> forks) {
        Map<String, String> reasons = new HashMap<>();
        for (Obstacle obstacle : obstacles) {
            Set<String> causes =
                    obstacle.tests().stream().map(TestClasses::topLevel).collect(Collectors.toSet());
            if (isAbsence(obstacle)) {
                forks.forEach(fork -> addSkippers(obstacle, fork, reasons));
            } else if (causes.isEmpty()) {
                return Optional.empty();
            } else {
                forks.forEach(fork -> add(obstacle, causes, fork, reasons));
            }
        }
        return Optional.of(reasons);
    }

    /** Whether it says that something was not there, for which tests may have been left out. */
    static boolean isAbsence(Obstacle obstacle) {
        return obstacle.kind() == Obstacle.Kind.MISSING_SERVER || obstacle.kind() == Obstacle.Kind.NO_DOCKER;
    }

    /** A condition may have looked before any class began, so the order tells nothing. */
    private static void addSkippers(Obstacle obstacle, Fork fork, Map<String, String> reasons) {
        BitSet signs = subjectsOf(Probe.SKIP, fork);
        if (obstacle.kind() == Obstacle.Kind.NO_DOCKER) {
            signs.or(subjectsOf("Docker", fork));
        }
        fork.turns.stream()
                .filter(turn -> turn.usage().subjects().intersects(signs))
                .forEach(turn -> reasons.putIfAbsent(turn.name(), obstacle.words()));
    }

    private static void add(Obstacle obstacle, Set<String> causes, Fork fork, Map<String, String> reasons) {
        BitSet subjects = subjectsOf(obstacle.subject(), fork);
        boolean isProgram = obstacle.kind() == Obstacle.Kind.PROGRAM && !subjects.isEmpty();
        boolean lasts = isProgram && fork.outside.subjects().intersects(subjects);
        for (Turn turn : fork.turns) {
            boolean isCause = causes.contains(turn.name());
            lasts |= isProgram
                    ? turn.scope().kept.intersects(subjects)
                    : isCause && !OF_CAUSE_ALONE.contains(obstacle.kind());
            if (isCause || turn.usage().subjects().intersects(subjects)) {
                reasons.putIfAbsent(turn.name(), obstacle.words());
            } else if (lasts) {
                reasons.putIfAbsent(turn.name(), "it" + Group.FOLLOWED + ", in which " + obstacle.words());
            }
        }
    }

    /** The subjects that end in a name. An obstacle's causes are only the classes that came to those first. */
    private static BitSet subjectsOf(String named, Fork fork) {
        String name = "/" + named.replace('\\', '/').replaceFirst("^(\\.\\./|~/|/)+", "");
        List<String> subjects = fork.code.journal.subjects;
        BitSet found = new BitSet();
        for (int at = 0; at < subjects.size(); at++) {
            found.set(at, ("/" + subjects.get(at).replace('\\', '/')).endsWith(name) && name.length() > 1);
        }
        return found;
    }
}
