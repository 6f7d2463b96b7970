package dev.gcscache.goals.selection;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Test classes that share something, and so run together or not at all. Each set holds numbers in a table of its {@link Batch}.
 *
 * @param bond what they share; empty for a class that is alone
 * @param obstacle why it has to run each time; empty if it need not
 * @param reads its inputs, besides those of all groups
 * @param touches and {@code leaves} are states, such as a static field or a file, that it looks at and that it leaves changed
 * @param files its reports, and what else it leaves in the module
 * @param covered its probes of JaCoCo
 */
record Group(
        List<TestClass> classes,
        String bond,
        String obstacle,
        BitSet reads,
        BitSet touches,
        BitSet leaves,
        List<String> files,
        BitSet covered) {

    // Parts of an obstacle, by which a shard tells those that need not recur.
    static final String FAILED = " failed before";
    static final String FOLLOWED = " ran after a class that cannot be stored";
    static final String ONE_UNIT = "its test classes are one unit";

    /** A top-level class with its nested ones. One without tests is a class that Surefire has looked at and passed over. */
    record TestClass(String name, long millis, long tests, long skipped) {}

    Stream<String> names() {
        return classes.stream().map(TestClass::name);
    }

    boolean hasTests() {
        return !obstacle.isEmpty() || classes.get(0).tests > 0;
    }

    /** Whether a shard would run it in vain. */
    boolean isForLastJob() {
        return !obstacle.isEmpty() && Stream.of(FAILED, FOLLOWED, ONE_UNIT).noneMatch(obstacle::contains);
    }

    /** Whether the obstacle is this class's own. That of a group begins with the name of its cause, if it has one. */
    boolean isCausedBy(String name) {
        return classes.size() == 1 || obstacle.startsWith(name.replaceFirst(".*\\.", "") + " ");
    }

    boolean isOfOneUnit() {
        return obstacle.startsWith(ONE_UNIT);
    }

    long millisOf(String name) {
        return classes.stream()
                .filter(type -> type.name.equals(name))
                .mapToLong(TestClass::millis)
                .sum();
    }
}
