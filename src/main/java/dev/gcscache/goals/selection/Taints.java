package dev.gcscache.goals.selection;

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
            if (causes.isEmpty()) {
                return Optional.empty();
            }
            for (Fork fork : forks) {
                BitSet programs = new BitSet();
                List<String> subjects = fork.code.journal.subjects;
                for (int at = 0; obstacle.kind() == Obstacle.Kind.PROGRAM && at < subjects.size(); at++) {
                    programs.set(at, subjects.get(at).endsWith(obstacle.subject()));
                }
                boolean lasts = fork.outside.subjects().intersects(programs);
                for (Turn turn : fork.turns) {
                    boolean isCause = causes.contains(turn.name());
                    lasts |= programs.isEmpty()
                            ? isCause && !OF_CAUSE_ALONE.contains(obstacle.kind())
                            : turn.scope().kept.intersects(programs);
                    if (isCause || turn.usage().subjects().intersects(programs)) {
                        reasons.putIfAbsent(turn.name(), obstacle.words());
                    } else if (lasts) {
                        reasons.putIfAbsent(
                                turn.name(),
                                "it ran after a class that cannot be stored, in which " + obstacle.words());
                    }
                }
            }
        }
        return Optional.of(reasons);
    }
}
