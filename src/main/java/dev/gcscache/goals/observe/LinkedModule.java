package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Places;
import dev.gcscache.report.Obstacle;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;

/** Maven may know a module by a path through a link, as after {@code -f link/pom.xml}, while its tests start in the real folder. */
final class LinkedModule {
    private LinkedModule() {}

    /** Gives the paths that the tests touched Maven's spelling. One that has none is a blind spot. */
    static void respell(Observation seen, RuleItems items, List<Obstacle> obstacles) {
        Checkout checkout = items.checkout();
        Path link = checkout.module();
        Path real = Places.real(link);
        if (real.equals(link)) {
            return;
        }
        Checkout realCheckout = Checkout.around(real);
        while (!link.equals(checkout.top())
                && link.getParent() != null
                && Places.real(link.getParent()).resolve(link.getFileName()).equals(real)) {
            link = link.getParent();
            real = Places.real(link);
        }
        for (Path path : List.copyOf(seen.paths.keySet())) {
            if (path.startsWith(link) || items.build().repositoryOf(path).isPresent()) {
                continue;
            }
            if (path.startsWith(real)) {
                Path spelled = link.resolve(real.relativize(path));
                seen.paths.computeIfAbsent(spelled, key -> new HashSet<>()).addAll(seen.paths.remove(path));
                Character before = seen.before.remove(path);
                if (before != null) {
                    seen.before.merge(spelled, before, (one, other) -> one == Event.ABSENT ? one : other);
                }
            } else if (realCheckout.holds(path) && !checkout.holds(path)) {
                // By its absolute name it would stand for this checkout's file in every other.
                obstacles.add(new Obstacle(
                        Obstacle.Kind.UNSEEN, "used " + path + ", which the link " + link + " does not lead to"));
            }
        }
    }
}
