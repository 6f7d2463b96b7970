package dev.gcscache.declared;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Version;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.Drift;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Retiming;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.report.Lookup;
import dev.gcscache.session.Session;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a match on disk: builds and verifies every tree aside, then swaps them all in. */
record Restorer(ModuleCache cache, VersionCriteria criteria, LocalState local, Session session) {
    /** A content and its place. {@code held} is the record's item if the place has once held this very content. */
    private static final class Incoming {
        final Place place;
        final TreeSource source;
        final UpToDateRecord.@Nullable Item held;

        /** What the restore may touch of the place. */
        Place part;

        /** What was built aside, once it is. */
        @Nullable
        Summary built;

        boolean retimed;

        Incoming(Place place, Place part, TreeSource source, UpToDateRecord.@Nullable Item held) {
            this.place = place;
            this.part = part;
            this.source = source;
            this.held = held;
        }

        Target target() {
            return part.target();
        }
    }

    Lookup.Hit restore(Match match, boolean warmStart) throws IOException {
        List<Incoming> all = new ArrayList<>();
        List<Incoming> needed = new ArrayList<>();
        for (Match.Part part : match.parts()) {
            Place place = local.place(part.directory());
            Incoming incoming = new Incoming(
                    place,
                    cache.ownership().ownPart(place),
                    part.source(),
                    local.recorded(place)
                            .filter(item -> item.identity().equals(part.source().identity()))
                            .orElse(null));
            all.add(incoming);
            if (incoming.held == null || local.intact(place).isEmpty()) {
                needed.add(incoming);
            }
        }
        List<UpToDateRecord.Item> items = new ArrayList<>();
        Drift drift = null;
        if (!needed.isEmpty()) {
            try (Staging staging = session.staging()) {
                staging.claim(all.stream().map(Incoming::target).toList());
                for (Incoming incoming : all) {
                    // Until it was claimed, another build could put its own version there.
                    if (!needed.contains(incoming)
                            && !local.isUnchanged(
                                    incoming.target(),
                                    requireNonNull(incoming.held).summary())) {
                        needed.add(incoming);
                    }
                }
                build(needed, match.version(), staging);
                drift = drift(needed, staging);
                for (Incoming incoming : needed) {
                    Path staged = staging.rootFor(incoming.target());
                    // What a warm start brings must not look newer than the inputs, or the work would pass over it.
                    incoming.retimed = !warmStart && mayLeaveStale(incoming);
                    incoming.part = cache.ownership()
                            .parts()
                            .replaceablePart(incoming.place, staged, provenance(match, warmStart));
                    staging.reselect(incoming.target());
                    if (incoming.retimed) {
                        Retiming.apply(staged, incoming.target(), cache.threads());
                    }
                }
                items.addAll(swap(match, needed, staging));
            }
        }
        List<UpToDateRecord.Item> kept = all.stream()
                .filter(incoming -> !needed.contains(incoming))
                .map(incoming -> requireNonNull(incoming.held))
                .toList();
        items.addAll(kept);
        FileTotals totals = FileTotals.sum(
                        needed, incoming -> requireNonNull(incoming.built).totals())
                .plus(FileTotals.sum(kept, item -> item.summary().totals()));
        Version version = match.version();
        boolean complete = match.complete() && items.size() == match.parts().size();
        cache.record()
                .write(new UpToDateRecord(
                        match.branch(),
                        match.entry().generation(),
                        version.checksum(),
                        criteria.key().work().forRecord(version.work()),
                        complete,
                        items));

        return new Lookup.Hit(
                needed.isEmpty() ? Lookup.How.ALREADY_THERE : Lookup.How.RESTORED,
                match.branch(),
                version.checksum(),
                version.work(),
                totals,
                drift);
    }

    /** Whether something may have been made from other content of the place, and would seem current beside stored times. */
    private boolean mayLeaveStale(Incoming incoming) throws IOException {
        return cache.ownership()
                        .ownState(incoming.place)
                        .filter(now -> now.files() > 0)
                        .isPresent()
                || (criteria.key().checksum() != null
                        && ((incoming.held == null
                                        && local.recorded(incoming.place).isPresent())
                                || cache.request().layout().isUsed()));
    }

    private static OwnParts.Provenance provenance(Match match, boolean warmStart) {
        Map<String, String> parts = match.version().work().hashes();
        if (warmStart) {
            return OwnParts.Provenance.WARM_START;
        } else if (!parts.containsKey(WorkKey.OTHER_FILES)) {
            return OwnParts.Provenance.UNKNOWN;
        }
        return WorkKey.describesWork(parts)
                ? OwnParts.Provenance.WORK_ON_THE_SAME_FILES
                : OwnParts.Provenance.BESIDE_THE_SAME_FILES;
    }

    private void build(List<Incoming> needed, Version version, Staging staging) throws IOException {
        Limits limits = new Limits(cache.spec().maxSize());
        for (Incoming incoming : needed) {
            limits.declare(incoming.source.bytes(), incoming.source.entries());
        }

        for (Incoming incoming : needed) {
            TreeSource source = incoming.source;
            Path root = staging.rootFor(incoming.target());
            limits.begin(requireNonNull(root.getParent()), source.bytes(), source.entries());
            try (TreeBuilder tree = new TreeBuilder(root, limits)) {
                source.filler().fill(tree, incoming.target().path());
                Summary summary = tree.finish(incoming.target().path());
                if (source.entries() >= 0 && summary.entries() != source.entries()) {
                    throw new DamagedException("it unpacks to less than its metadata declares");
                }
                incoming.built = summary;
            }
            if (!version.isExamined()) {
                new UnexaminedVersion(version, cache)
                        .examine(root, incoming.place.target().selection());
            }
        }
    }

    private @Nullable Drift drift(List<Incoming> needed, Staging staging) {
        for (Incoming incoming : needed) {
            try {
                if (incoming.held != null) {
                    return Drift.find(
                            incoming.target(),
                            incoming.held.summary(),
                            staging.rootFor(incoming.target()),
                            cache.threads());
                }
            } catch (IOException unreadable) {
                // The restore needs no explanation to succeed.
            }
        }
        return null;
    }

    private List<UpToDateRecord.Item> swap(Match match, List<Incoming> needed, Staging staging) throws IOException {
        boolean foreign = match.version().isForeign();
        // Nothing in the npm tool's metadata identifies its content, so only its generation ties the two together.
        if (foreign && !match.entry().stillStands(session.store())) {
            throw StoreException.changed(session.store().url(match.entry().at().metadata()));
        }
        session.progress().begin("Moving the files into place", 0);
        Set<Path> exact = staging.swap();
        List<UpToDateRecord.Item> items = new ArrayList<>();
        for (Incoming incoming : needed) {
            Target target = incoming.target();
            boolean isExact = exact.contains(target.path());
            summarise(target, isExact && !foreign && !incoming.retimed ? incoming.built : null)
                    .ifPresent(summary -> items.add(UpToDateRecord.Item.of(
                            incoming.place,
                            incoming.source.identity(),
                            isExact || target.mode() == RestoreMode.REPLACE,
                            summary)));
        }
        return items;
    }

    /** The state of a target that is still claimed. {@code built} saves the walk where the target is just that tree. */
    private Optional<Summary> summarise(Target target, @Nullable Summary built) {
        try {
            Optional<Summary> known = built == null || !target.selection().isEverything()
                    ? Optional.empty()
                    : built.movedTo(target.path());
            return known.isPresent() ? known : Optional.of(target.summary(cache.threads()));
        } catch (IOException | CancelledException e) {
            // The restore is done. Without a record, the next one is merely slower.
            return Optional.empty();
        }
    }
}
