package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Stat;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Restores several targets as one: each tree is built in a work area, then all are swapped in, or none. It holds
 * the targets against other builds until it is closed.
 *
 * <p>The first area keeps the journal for all of them. The others name it, so that a later run that meets any one
 * of them can undo the whole swap.
 */
public final class Staging implements Closeable {
    private static final String LEADER = "leader";

    private final int threads;
    private final Reporter reporter;
    private final Progress progress;
    private final Map<Path, Claim> claims = new LinkedHashMap<>();
    private final List<Path> madeParents = new ArrayList<>();
    private final List<Path> setAside = new ArrayList<>();
    private boolean swapped;
    private boolean rolledBack;

    /** {@code before} is the target's own state, where a work area inside it disturbs that. */
    private record Claim(
            Target target,
            WorkArea area,
            Set<String> mounts,
            @Nullable Stat before) {}

    public Staging(int threads, Reporter reporter, Progress progress) {
        this.threads = threads;
        this.reporter = reporter;
        this.progress = progress;
    }

    /** Undoes and removes what a killed restore of this target left, and waits for a live one. */
    public void recover(Path target) throws IOException {
        for (Path directory : areasOf(target)) {
            if (Links.isRealDirectory(directory)) {
                WorkArea area = claim(directory, target);
                try {
                    repair(area);
                } finally {
                    area.release();
                }
            }
        }
    }

    /** Whether a killed swap has been undone here. */
    public boolean hasRolledBack() {
        return rolledBack;
    }

    private static List<Path> areasOf(Path target) {
        return target.getParent() == null
                ? List.of(WorkArea.inside(target))
                : List.of(WorkArea.beside(target), WorkArea.inside(target));
    }

    private WorkArea claim(Path directory, Path target) throws IOException {
        return WorkArea.claim(directory, waitingFor(target));
    }

    private Runnable waitingFor(Path target) {
        return () -> progress.begin("Waiting for another build that restores " + target, 0);
    }

    private void repair(WorkArea area) throws IOException {
        Path pointer = area.directory().resolve(LEADER);
        if (Files.exists(pointer)) {
            byte[] name = Files.readAllBytes(pointer);
            Path leader = FileNames.resolve(area.directory(), FileNames.decode(name, 0, name.length))
                    .normalize();
            // A build that has undone the journal may keep the first area and wait for this one.
            WorkArea first = leader.equals(area.directory())
                    ? null
                    : WorkArea.claimWhile(leader, () -> Journal.existsIn(leader), waitingFor(leader));
            if (first != null) {
                try {
                    repair(first);
                } finally {
                    first.release();
                }
            }
        }
        if (Journal.existsIn(area.directory())) {
            reporter.warn("An earlier restore was killed in " + area.directory().getParent()
                    + ". Putting the files back as they were.");
            Journal.recover(area.directory(), reporter);
            rolledBack = true;
        }
        area.clear(threads, reporter);
    }

    /** Claims the targets, always in one order so that two builds cannot wait for each other. */
    public void claim(List<Target> targets) throws IOException {
        for (Target target : targets) {
            recover(target.path());
        }
        for (Target target :
                targets.stream().sorted(Comparator.comparing(Target::path)).toList()) {
            Path path = target.path();
            Set<String> mounts = Mounts.within(path);
            Path parent = path.getParent();
            boolean inside = parent == null
                    || (Files.isDirectory(path)
                            && (target.vital() || mounts.contains("") || !Files.isWritable(parent)));
            for (Path missing = parent; missing != null && !Files.exists(missing); missing = missing.getParent()) {
                madeParents.add(missing);
            }
            Stat before = inside ? Stat.of(path) : null;
            WorkArea area = claim(inside ? WorkArea.inside(path) : WorkArea.beside(path), path);
            claims.put(path, new Claim(target, area, mounts, before));
            repair(area);
        }
    }

    /** Where to build a claimed target's tree. Its parent exists. */
    public Path rootFor(Target target) {
        return requireNonNull(claims.get(target.path())).area.staged();
    }

    /** Changes what the swap spares in a claimed target. */
    public void reselect(Target target) {
        Claim claim = requireNonNull(claims.get(target.path()));
        claims.put(target.path(), new Claim(target, claim.area, claim.mounts, claim.before));
    }

    /** Swaps in every tree that was built, and returns the targets that now hold their staged tree and nothing else. */
    public Set<Path> swap() throws IOException {
        CancelledException.check();
        Set<Path> exact = new HashSet<>();
        Path leader = claims.values().iterator().next().area.directory();
        for (Claim claim : claims.values()) {
            Path directory = claim.area.directory();
            if (!directory.equals(leader)) {
                Files.write(directory.resolve(LEADER), FileNames.encode(LocalPaths.relative(directory, leader)));
            }
        }
        try (Journal journal = new Journal(leader)) {
            for (Claim claim : claims.values()) {
                if (Files.exists(claim.area.staged(), NOFOLLOW_LINKS)
                        && new Swap(claim.target, claim.area, journal, claim.mounts, setAside).run()) {
                    exact.add(claim.target.path());
                }
            }
            journal.commit();
        }
        swapped = true;
        for (Path foreign : setAside) {
            try {
                Deleter.delete(foreign);
            } catch (IOException e) {
                reporter.warn(WorkArea.undeletable(foreign, e));
            }
        }
        return exact;
    }

    /** Undoes a swap that did not finish, and removes the work areas. If undoing fails, they stay for the next run. */
    @Override
    public void close() throws IOException {
        boolean settled = false;
        try {
            if (!claims.isEmpty()) {
                Journal.undo(claims.values().iterator().next().area.directory());
            }
            settled = true;
        } finally {
            for (Claim claim : claims.values()) {
                release(claim, settled);
            }
        }
        if (!swapped) {
            removeMadeParents();
        }
    }

    private void release(Claim claim, boolean clear) {
        try {
            Stat root = swapped && claim.before != null ? Stat.find(claim.target.path()) : claim.before;
            try {
                if (clear) {
                    claim.area.clear(threads, reporter);
                }
            } finally {
                claim.area.release();
            }
            if (root != null && !(swapped && claim.target.vital())) {
                Journal.setAttributesIfOwned(claim.target.path(), root.mode(), root.modified());
            }
        } catch (IOException e) {
            reporter.warn("Cannot remove " + claim.area.directory() + ": " + CacheException.reason(e)
                    + ". Delete it by hand.");
        }
    }

    private void removeMadeParents() {
        madeParents.sort(Comparator.comparingInt(Path::getNameCount).reversed());
        for (Path parent : madeParents) {
            try {
                Files.deleteIfExists(parent);
            } catch (IOException e) {
                reporter.debug("Keeping " + parent + ", which is in use.");
            }
        }
    }
}
