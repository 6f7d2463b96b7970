package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.Key;
import dev.gcscache.report.Lookup;
import java.util.List;

/** A look-up with the key that it used, which the store after a miss needs. */
public record KeyedLookup(Key key, Lookup found, boolean allowsStore) {
    public boolean isHit() {
        return found instanceof Lookup.Hit;
    }

    /** What the work of a hit did to the project. */
    public List<Effect> effects() {
        return found instanceof Lookup.Hit hit ? hit.work().effects() : List.of();
    }
}
