package dev.gcscache.inputs;

import dev.gcscache.entry.Effect;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.text.SlowHash;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a version's work consists of. Only hashes are kept, since a command may hold a password.
 *
 * @param hashes by the name of each part; for a goal that does no work, at most {@link #OTHER_FILES}
 * @param ignored the parts that {@code checksumIgnores} leaves out
 * @param salts for each part that could hold a password, and so reaches the store only as a slow hash
 */
public record WorkKey(Map<String, String> hashes, Set<String> ignored, Map<String, String> salts) {
    public static final WorkKey NONE = new WorkKey(Map.of(), Set.of(), Map.of());
    public static final String COMMAND = "command";

    /** The files that the directories held for people or other goals, and that the version therefore lacks. */
    public static final String OTHER_FILES = "other files in the directories";

    /** The artifactId, where {@code app} does not keep the modules apart. */
    public static final String MODULE = "module";

    public static final String COORDINATES = "coordinates";
    public static final String POM = "pom";

    /** These reach an artifact by ways that no parameter shows, and count only for work that attaches one. */
    private static final Set<String> OF_ARTIFACTS = Set.of(COORDINATES, POM);

    private static final int HASH_DIGITS = 32;

    private static final String SLOW = "slow-";

    /** The modules of a build mostly have the same settings. */
    private static final Map<String, String> SLOW_HASHES = new ConcurrentHashMap<>();

    public static WorkKey of(Map<String, String> parts, Set<String> ignored, Map<String, String> salts) {
        return new WorkKey(Map.of(), ignored, salts).with(parts);
    }

    public WorkKey with(Map<String, String> parts) {
        Map<String, String> more = new TreeMap<>(hashes);
        parts.forEach((name, text) -> more.put(name, NamedHashes.hash(text).substring(0, HASH_DIGITS)));
        more.keySet().removeAll(ignored);
        return new WorkKey(more, ignored, salts);
    }

    /** {@code fingerprint} is empty where there are none. */
    public WorkKey withOtherFiles(String fingerprint) {
        return fingerprint.isEmpty() ? this : with(Map.of(OTHER_FILES, fingerprint));
    }

    /** The parts that count for work with these effects. */
    public Map<String, String> hashesFor(List<Effect> effects) {
        Map<String, String> counted = new TreeMap<>(hashes);
        if (effects.stream().noneMatch(effect -> effect.kind() == Effect.Kind.ARTIFACT)) {
            counted.keySet().removeAll(OF_ARTIFACTS);
        }
        return counted;
    }

    /** Whether these are the parts of a command or of executions. */
    public static boolean describesWork(Map<String, String> hashes) {
        return !Set.of(OTHER_FILES).containsAll(hashes.keySet());
    }

    /**
     * The parts in which a stored version's work differs. Where either side knows no work, only the files that the version
     * lacks can. A version that records no command fits every command.
     */
    public List<String> changesFrom(WorkDone work) {
        Map<String, String> stored = work.hashes();
        Map<String, String> own = hashesFor(work.effects());
        SortedSet<String> names = NamedHashes.differing(stored, own);
        if (!describesWork(own) || !describesWork(stored)) {
            names.removeIf(name -> !name.equals(OTHER_FILES) || !stored.containsKey(name));
        }
        names.removeIf(name -> ignored.contains(name) || fits(name, own.get(name), stored.get(name)));
        names.removeIf(name -> (name.equals(COMMAND) || name.equals(MODULE)) && !stored.containsKey(name));
        return List.copyOf(names);
    }

    private boolean fits(String name, @Nullable String own, @Nullable String stored) {
        boolean isSlow = stored != null && stored.startsWith(SLOW);
        return Objects.equals(isSlow && own != null ? slow(name, own) : own, stored);
    }

    /** As the store may hold it. */
    public WorkDone forStore(WorkDone work) {
        return work.rehashed((name, hash) -> salts.containsKey(name) ? slow(name, hash) : hash);
    }

    /** For the record on this machine, so that an up-to-date check computes no slow hash. */
    public WorkDone forRecord(WorkDone work) {
        return work.rehashed(
                (name, hash) -> fits(name, hashes.get(name), hash) ? hashes.getOrDefault(name, hash) : hash);
    }

    private String slow(String name, String hash) {
        String salt = salts.getOrDefault(name, name);
        return SLOW_HASHES.computeIfAbsent(
                salt + hash, unknown -> SLOW + SlowHash.of(salt, hash).substring(0, HASH_DIGITS));
    }
}
