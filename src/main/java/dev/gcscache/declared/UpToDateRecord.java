package dev.gcscache.declared;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.inputs.Place;
import dev.gcscache.machine.FileNames;
import dev.gcscache.report.Lookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the last restore or store left on disk.
 *
 * @param generation of the entry's metadata
 * @param complete whether the items are all that a load without directories would restore
 */
record UpToDateRecord(
        String branch, long generation, @Nullable String checksum, WorkDone work, boolean complete, List<Item> items) {

    /**
     * One directory.
     *
     * @param identity of the stored content; see {@link TreeSource#identity}. Empty if it was not stored
     * @param exact whether it held that content and nothing else
     */
    record Item(String name, String recorded, String path, String identity, boolean exact, Summary summary) {
        static Item of(Place place, String identity, boolean exact, Summary summary) {
            return new Item(
                    place.directory().name(),
                    place.directory().recorded(),
                    FileNames.toText(place.target().path()),
                    identity,
                    exact,
                    summary);
        }
    }

    /** False for what the work made on a machine that could not store it. */
    boolean isStored() {
        return items.stream().noneMatch(item -> item.identity.isEmpty());
    }

    UpToDateRecord withItems(List<Item> some) {
        return new UpToDateRecord(branch, generation, checksum, work, complete, some);
    }

    Lookup.Hit asHit() {
        return new Lookup.Hit(
                isStored() ? Lookup.How.UP_TO_DATE : Lookup.How.MADE_HERE,
                branch,
                checksum,
                work,
                FileTotals.sum(items, item -> item.summary.totals()),
                null);
    }
}
