package dev.gcscache.repository;

import static java.util.Objects.requireNonNull;

import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** How a build's use of the repository changes its branch's entry. It can be applied to any generation of the entry. */
final class RepositoryChanges {
    private static final int MAX_LAYERS = 16;
    private static final Duration DAY = Duration.ofDays(1);

    /**
     * A file for the new layer.
     *
     * @param isNew false where it only moves there from another layer
     * @param replaced what a restore gives under its path now
     */
    record Outgoing(
            StoredFile stored,
            Path local,
            boolean isNew,
            @Nullable StoredFile replaced) {
        boolean canWait(long due) {
            return stored.file().isMetadata() && replaced != null && replaced.lastUsed() > due;
        }
    }

    private final long now = Instant.now().getEpochSecond();
    private final RepositoryRequest request;
    private final LocalRepository repository;
    private final Manifest own;
    private final Set<StoredFile> lost;

    /** The files without the mark of a check that this build has found intact. */
    private final Set<StoredFile> intact = new HashSet<>();

    private final Set<String> used = new HashSet<>();
    private final SortedMap<String, Outgoing> outgoing = new TreeMap<>();

    /** Files that Maven downloaded though the entry has them, since a split repository wanted them under another origin. */
    private final Map<String, RemoteFile> moved = new HashMap<>();

    private final SortedSet<Path> broken = new TreeSet<>();

    /** {@code lost} are the files, of any of the entries, that a restore could not get. */
    RepositoryChanges(
            RepositoryRequest request,
            LocalRepository repository,
            Manifest own,
            Collection<StoredFile> restored,
            Set<StoredFile> lost) {
        this.request = request;
        this.repository = repository;
        this.own = own;
        this.lost = new HashSet<>(lost);
        restored.stream().filter(file -> !file.checked()).forEach(file -> intact.add(file.unused()));
    }

    /** Compares the files that the build has used with what the entries hold. */
    RepositoryChanges add(Collection<UsedFile> files, List<Manifest> fallbacks) throws IOException {
        for (UsedFile file : files) {
            String path = file.file().path();
            if (file.file().isCacheable() && request.selection().selects(path) && Files.isRegularFile(file.local())) {
                consider(
                        file,
                        fallbacks.stream()
                                .map(other -> other.files().get(path))
                                .filter(stored -> stored != null && !isLost(stored))
                                .findFirst()
                                .orElse(null));
            }
        }
        return this;
    }

    private boolean isLost(StoredFile file) {
        return lost.contains(file.unused());
    }

    /** A restore takes the branch's own file before that of a fallback. */
    private void consider(UsedFile file, @Nullable StoredFile inherited) throws IOException {
        String path = file.file().path();
        StoredFile mine = own.files().get(path);
        StoredFile known = mine != null && !isLost(mine) ? mine : inherited;
        if (known != null && known.isAt(file.local(), file.downloaded())) {
            if (known.equals(mine) && !check(known, file.local())) {
                return;
            }
            if (inherited == null || !inherited.hasContentOf(known)) {
                used.add(path);
            }
            if (file.downloaded() && known.equals(mine) && !known.file().equals(file.file())) {
                moved.put(path, file.file());
            }
            return;
        }
        UsedFile.Trust trust = file.trust();
        if (trust == UsedFile.Trust.CHECKED || (trust == UsedFile.Trust.UNCHECKED && known == null)) {
            Path local = file.local();
            if (!repository.opens(file.file(), local, true)) {
                broken.add(local);
                return;
            }
            outgoing.put(
                    path,
                    new Outgoing(
                            new StoredFile(
                                    file.file(),
                                    Files.size(local),
                                    Hashes.crc32c(local),
                                    Files.getLastModifiedTime(local).toMillis(),
                                    now,
                                    "",
                                    0,
                                    true),
                            local,
                            true,
                            known));
        }
    }

    /** A file that the machine had already has not passed a restore's check. */
    private boolean check(StoredFile file, Path local) throws IOException {
        if (file.checked() || intact.contains(file.unused())) {
            return true;
        } else if (!file.isAt(local, true)) {
            // This copy has changed on the disk, and so says nothing about the entry's.
            return true;
        } else if (repository.opens(file.file(), local, true)) {
            intact.add(file.unused());
            return true;
        }
        lost.add(file.unused());
        broken.add(local);
        return false;
    }

    /**
     * Use, expiry and a new list of versions can wait until the last note is a day old. So a build that changes nothing
     * writes at most once a day, even behind a mirror that dates each list anew.
     */
    boolean changesAnything() {
        Duration half = request.expireAfter().dividedBy(2);
        long due = now - (half.compareTo(DAY) < 0 ? half : DAY).toSeconds();
        Collection<StoredFile> files = own.files().values();
        boolean quiet = files.stream().allMatch(file -> file.lastUsed() <= due);
        return moved.values().stream().anyMatch(file -> !file.isMetadata())
                || outgoing.values().stream().anyMatch(file -> !file.canWait(due))
                || files.stream()
                        .anyMatch(file -> isUnwanted(file)
                                || (!file.checked() && intact.contains(file.unused()))
                                || (quiet && isExpired(file))
                                || (used.contains(file.path()) && file.lastUsed() <= due));
    }

    private boolean isDropped(StoredFile file) {
        return isUnwanted(file) || isExpired(file);
    }

    private boolean isUnwanted(StoredFile file) {
        return isLost(file) || !request.selection().selects(file.path());
    }

    private boolean isExpired(StoredFile file) {
        return !used.contains(file.path())
                && file.lastUsed() < now - request.expireAfter().toSeconds();
    }

    /**
     * Moves the files of some layers to the new one, as far as this machine has them: of those that are gone or mostly
     * dead, and of the smallest when there are many.
     */
    void merge(Set<String> gone) throws IOException {
        Map<String, Long> live = new HashMap<>();
        List<StoredFile> staying = own.files().values().stream()
                .filter(file -> !isDropped(file) && !outgoing.containsKey(file.path()))
                .toList();
        staying.forEach(file -> live.merge(file.layer(), file.size(), Long::sum));
        Set<String> retired = new HashSet<>(gone);
        live.forEach((layer, bytes) -> {
            if (2 * bytes < requireNonNull(own.layers().get(layer)).size()) {
                retired.add(layer);
            }
        });
        if (live.size() >= MAX_LAYERS) {
            live.keySet().stream()
                    .sorted(Comparator.comparing(live::get))
                    .limit(live.size() - MAX_LAYERS / 4)
                    .forEach(retired::add);
        }
        for (StoredFile file : staying) {
            Path local = repository.locate(file.file());
            if (retired.contains(file.layer())
                    && file.isAt(local, true)
                    && repository.opens(file.file(), local, false)) {
                outgoing.put(file.path(), new Outgoing(file, local, false, file));
            }
        }
    }

    /** The files that would be stored if they opened. */
    SortedSet<Path> broken() {
        return broken;
    }

    Collection<Outgoing> outgoing() {
        return outgoing.values();
    }

    /** The files of a generation afterwards. {@code sent} are the outgoing files with their places in the new layer. */
    Collection<StoredFile> applyTo(Manifest standing, List<StoredFile> sent, Set<String> gone) {
        SortedMap<String, StoredFile> files = new TreeMap<>(standing.files());
        files.values().removeIf(this::isDropped);
        files.replaceAll((path, file) -> intact.contains(file.unused()) ? file.asChecked() : file);
        for (StoredFile file : sent) {
            StoredFile there = files.get(file.path());
            boolean same = there != null && there.hasContentOf(file);
            if (requireNonNull(outgoing.get(file.path())).isNew) {
                // Of two equal files, that of a racing build stays, so that ours may leave its layer unused.
                files.put(
                        file.path(),
                        same && !gone.contains(requireNonNull(there).layer())
                                ? requireNonNull(there).usedAt(now)
                                : file);
            } else if (same) {
                files.put(file.path(), requireNonNull(there).in(file.layer(), file.offset()));
            }
        }
        files.values().removeIf(file -> gone.contains(file.layer()));
        files.replaceAll((path, file) -> used.contains(path) ? file.usedAt(now) : file);
        moved.forEach((path, as) -> files.computeIfPresent(path, (same, file) -> file.as(as)));
        return files.values();
    }
}
