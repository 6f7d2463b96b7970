package dev.gcscache.goals.inputs;

import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one execution's result depends on: the hash of each input that its rule declares, and of each that a run was seen to read. */
public final class GoalKey {
    private static final int SHORT = 12;

    private final Map<Input, String> declared;
    private final Map<Input, String> seen;
    private final Hiding hiding;
    private final SortedMap<String, String> shortParts = new TreeMap<>();
    private @Nullable String digest;

    /** Gives what the digest and the short parts take in the place of an input's own hash. */
    public interface Hiding {
        String apply(Input input, String hash);
    }

    public GoalKey(Map<Input, String> declared, Map<Input, String> seen, Hiding hiding) {
        this.declared = declared;
        this.seen = seen;
        this.hiding = hiding;
    }

    public synchronized String digest() {
        if (digest == null) {
            SortedMap<String, String> parts = written(declared, false, hiding);
            parts.putAll(written(seen, true, hiding));
            StringBuilder all = new StringBuilder();
            parts.forEach((name, hash) -> {
                all.append(name).append('\0').append(hash).append('\n');
                shortParts.put(name, hash.substring(0, SHORT));
            });
            digest = Hashes.sha256(FileNames.encode(all.toString()));
        }
        return digest;
    }

    private static SortedMap<String, String> written(Map<Input, String> hashes, boolean isSeen, Hiding hiding) {
        SortedMap<String, String> parts = new TreeMap<>();
        hashes.forEach((input, hash) -> parts.put(input.written(isSeen), hiding.apply(input, hash)));
        return parts;
    }

    /** With these in the place of the inputs that were seen. */
    public GoalKey with(Map<Input, String> reads) {
        return reads.isEmpty() && seen.isEmpty() ? this : new GoalKey(declared, reads, hiding);
    }

    /** Without some of the declared inputs. */
    public GoalKey without(Set<Input> inputs) {
        Map<Input, String> rest = new HashMap<>(declared);
        rest.keySet().removeAll(inputs);
        return new GoalKey(rest, seen, hiding);
    }

    /** The written forms of the inputs that were seen. */
    public Set<String> reads() {
        return written(seen, true, (input, hash) -> hash).keySet();
    }

    /** Enough to tell later which inputs have changed. */
    public Map<String, String> shortParts() {
        digest();
        return Collections.unmodifiableMap(shortParts);
    }

    /** What differs if the rule now declares these. */
    public List<InputChange> changesTo(Map<Input, String> later) {
        Hiding none = (input, hash) -> hash;
        return later.equals(declared)
                ? List.of()
                : InputChange.between(written(declared, false, none), written(later, false, none));
    }
}
