package dev.gcscache.goals.selection;

import dev.gcscache.agent.Scope;
import java.util.BitSet;

/**
 * One test class's time in one JVM.
 *
 * @param touches and {@code leaves} are states, as in a {@link Group}
 */
record Turn(Fork fork, Scope scope, Usage usage, BitSet touches, BitSet leaves) {

    String name() {
        return scope.name;
    }
}
