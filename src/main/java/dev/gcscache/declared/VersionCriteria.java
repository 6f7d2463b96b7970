package dev.gcscache.declared;

import dev.gcscache.entry.Origin;
import dev.gcscache.entry.Version;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Key;
import dev.gcscache.report.MissReason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a version must be like to be a hit. */
record VersionCriteria(ModuleCache module, Key key, Work work, Purpose purpose) {
    /** What the version is wanted for. */
    enum Purpose {
        /** In place of some work's result, so it must have been stored from the same directories and patterns. */
        SKIP_WORK,
        LOAD,
        EXISTS
    }

    CacheSpec cache() {
        return module.spec();
    }

    /** The same for a warm start, which takes any checksum and any work. */
    boolean allowsAsStale(Version version) {
        return shapeObjection(version) == null;
    }

    /** The versions that have the checksum, the latest first. Without a checksum, that is the latest for this platform. */
    List<Version> candidates(List<Version> versions) {
        String checksum = key.value();
        return checksum == null
                ? List.of(latest(versions))
                : versions.stream()
                        .filter(version -> checksum.equals(version.checksum()))
                        .toList();
    }

    Version latest(List<Version> versions) {
        return versions.stream()
                .filter(version -> platformObjection(version) == null)
                .findFirst()
                .orElse(versions.get(0));
    }

    /** Why a candidate will not do, or null. */
    @Nullable
    MissReason objection(Version version) {
        MissReason shape = shapeObjection(version);
        // A version that was examined has leftovers only if its store asked for a warm start.
        boolean unasked = !version.isExamined()
                && module.request().leftovers() == LeftoverPolicy.WARN
                && !module.request().restoring().stale()
                && purpose != Purpose.EXISTS;
        return shape != null ? shape : objection(version.work(), unasked);
    }

    boolean accepts(UpToDateRecord record) {
        return cache().branches().contains(record.branch())
                && (record.isStored() || !module.mayStore())
                && objection(record.work(), false) == null;
    }

    private @Nullable MissReason objection(WorkDone stored, boolean unaskedLeftovers) {
        boolean refusesLeftovers = unaskedLeftovers || module.request().leftovers() == LeftoverPolicy.DELETE;
        List<String> changes = key.work().changesFrom(stored);
        MissReason leftovers = refusesLeftovers && stored.leftovers() ? MissReason.Plain.LEFTOVERS : null;
        return work.objection(stored).orElse(changes.isEmpty() ? leftovers : new MissReason.OtherWork(changes));
    }

    private @Nullable MissReason platformObjection(Version version) {
        String needed = version.neededPlatform();
        return needed == null
                        || module.request().restoring().anyPlatform()
                        || needed.equals(module.build().environment().platform())
                ? null
                : new MissReason.OtherPlatform(needed);
    }

    private @Nullable MissReason shapeObjection(Version version) {
        Origin origin = version.origin();
        if (origin != null && needsSamePatterns() && !hasPatternsOf(origin)) {
            return MissReason.Plain.OTHER_PATTERNS;
        }
        for (Directory directory : takesAsWholeModule(version) ? List.<Directory>of() : cache().directories()) {
            boolean fits = origin == null
                    ? directory.patterns().isEmpty()
                    : version.content(directory.name())
                            .filter(content -> directory.fits(content.path()))
                            .isPresent();
            if (!fits) {
                return new MissReason.Lacks(directory.name());
            }
        }
        return platformObjection(version);
    }

    boolean takesAsWholeModule(Version version) {
        return version.all() && purpose != Purpose.SKIP_WORK;
    }

    /** A hit with a checksum stands in for work. A load that has no patterns leaves them to the goal that stores. */
    private boolean needsSamePatterns() {
        return purpose == Purpose.SKIP_WORK
                || (key.checksum() != null && cache().selection().hasPatterns());
    }

    private boolean hasPatternsOf(Origin stored) {
        return cache().selection().includes().written().equals(stored.includes())
                && cache().selection().excludes().written().equals(stored.excludes());
    }

    /** Whether metadata from a little while ago may answer. That is not so where the latest version is wanted. */
    boolean toleratesDelay() {
        return key.checksum() != null && purpose != Purpose.EXISTS;
    }
}
