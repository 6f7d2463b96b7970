package dev.gcscache.goals.inputs;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** What one execution's result depends on. */
public final class GoalKey {
    public static final String FILE = "file ";

    /** Starts the name of a part that only a run can tell. A letter for its kind follows, and then its subject. */
    public static final String READ = "read ";

    private static final int SHORT = 12;

    private final SortedMap<String, String> parts;
    private final Set<String> inputRoots;
    private final BinaryOperator<String> publicHash;
    private final SortedMap<String, String> shortParts = new TreeMap<>();
    private @Nullable String digest;

    /** {@code parts} has the hash of each, by a name that a person can read. */
    GoalKey(SortedMap<String, String> parts, Set<String> inputRoots) {
        this(parts, inputRoots, (name, hash) -> hash);
    }

    private GoalKey(SortedMap<String, String> parts, Set<String> inputRoots, BinaryOperator<String> publicHash) {
        this.parts = parts;
        this.inputRoots = inputRoots;
        this.publicHash = publicHash;
    }

    /** The function gives, for a part's name and hash, what the digest and the short parts take in the place of that hash. */
    public GoalKey hiding(BinaryOperator<String> function) {
        return new GoalKey(parts, inputRoots, function);
    }

    public synchronized String digest() {
        if (digest == null) {
            StringBuilder all = new StringBuilder();
            parts.forEach((name, own) -> {
                String hash = publicHash.apply(name, own);
                all.append(name).append('\0').append(hash).append('\n');
                shortParts.put(name, hash.substring(0, SHORT));
            });
            digest = Hashes.sha256(FileNames.encode(all.toString()));
        }
        return digest;
    }

    /** The folders and files that it reads, relative to the module. */
    public Set<String> inputRoots() {
        return inputRoots;
    }

    /** With these parts in the place of those that it has read. */
    public GoalKey with(Map<String, String> reads) {
        SortedMap<String, String> all = new TreeMap<>(parts);
        all.keySet().removeIf(name -> name.startsWith(READ));
        all.putAll(reads);
        return new GoalKey(all, inputRoots, publicHash);
    }

    /** The names of the parts that only a run can tell. */
    public Set<String> reads() {
        return Collections.unmodifiableSet(
                parts.subMap(READ, READ + Character.MAX_VALUE).keySet());
    }

    /** Enough to tell later which parts have changed. */
    public Map<String, String> shortParts() {
        digest();
        return Collections.unmodifiableMap(shortParts);
    }

    /** {@code earlier} are short parts. Files come first, by their own names alone. */
    public List<InputChange> changesFrom(Map<String, String> earlier) {
        return InputChange.between(earlier, shortParts());
    }

    public List<InputChange> changesFrom(GoalKey earlier) {
        return InputChange.between(earlier.parts, parts);
    }
}
