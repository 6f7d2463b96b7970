package dev.gcscache.declared;

import dev.gcscache.entry.Draft;
import dev.gcscache.entry.Origin;
import dev.gcscache.entry.Published;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.ChangedException;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Listing;
import dev.gcscache.files.NativeCode;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Place;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lists the directories and publishes them. */
record Storer(ModuleCache cache, List<Place> places, Work work, Session session) {
    /** How often the store starts again when a file changes under it. */
    private static final int TRIES = 3;

    private record Listed(Place place, Tree tree) {}

    /** Makes sure that there is something to store, before any request. */
    void check() throws IOException {
        for (Place place : places) {
            Path path = place.target().path();
            Staging staging = session.staging();
            staging.recover(path);
            if (staging.hasRolledBack()) {
                throw new CacheException("The directories were put back as they were before a killed restore, and may"
                        + " not fit the checksum. Make them again, then store.");
            } else if (place.directory().patterns().isEmpty()
                    && !Files.isDirectory(path)
                    && !Files.isRegularFile(path)) {
                throw work.lacking(place.directory());
            }
        }
    }

    /** The directories as they were at one moment, and the version that they are to become. */
    static final class Trees implements Closeable {
        private final List<Listed> listed = new ArrayList<>();
        private final Key key;
        private final WorkDone done;
        private boolean nativeCode;

        private Trees(Key key, WorkDone done) {
            this.key = key;
            this.done = done;
        }

        FileTotals totals() {
            return FileTotals.sum(listed, one -> one.tree.listing().summary().totals());
        }

        boolean allowReadingLater() {
            return listed.stream().allMatch(one -> one.tree.listing().allowReadingLater());
        }

        @Override
        public void close() throws IOException {
            for (Listed one : listed) {
                one.tree.listing().close();
            }
        }
    }

    private Draft draft(Trees trees) {
        Key key = trees.key;
        Checksum checksum = key.checksum();
        Origin origin = new Origin(
                Instant.now().truncatedTo(ChronoUnit.SECONDS),
                cache.build().environment().platform(),
                trees.nativeCode,
                cache.spec().selection().includes().written(),
                cache.spec().selection().excludes().written(),
                key.work().forStore(trees.done));
        return new Draft(
                key.value(),
                checksum == null ? Map.of() : checksum.inputs(),
                origin,
                cache.request().storing().keep(),
                cache.request().store().gcs().predefinedAcl(),
                cache.earlier().foundDamage());
    }

    /** Lists and publishes, and does both again if a file changes in between. */
    void store(Key key, WorkDone done, Stopwatch clock) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (Trees trees = list(key, done)) {
                publish(trees, clock);
                return;
            } catch (ChangedException | NoSuchFileException e) {
                if (attempt == TRIES) {
                    throw e;
                }
                session.reporter().debug("Starting again: " + e.getMessage());
            }
        }
    }

    Trees list(Key key, WorkDone done) throws IOException {
        Trees trees = new Trees(key, done);
        try {
            list(trees);
            work.checkResult(trees.totals());
            return trees;
        } catch (IOException | RuntimeException e) {
            trees.close();
            throw e;
        }
    }

    private void list(Trees into) throws IOException {
        Limits limits = new Limits(cache.spec().maxSize());
        for (Place whole : places) {
            Place place = withoutBrokenDownloads(whole);
            Directory directory = place.directory();
            Selection selection = place.target().selection();
            session.progress().begin("Listing " + directory.name(), 0);
            Listing listing = Listing.of(place.target().path(), selection, cache.threads(), session.reporter());
            into.listed.add(new Listed(
                    place,
                    new Tree(
                            directory.name(),
                            directory.recorded(),
                            directory.root(),
                            listing,
                            "".equals(selection.addOnly()))));
            limits.declare(listing.summary().bytes(), listing.summary().entries());
            into.nativeCode = into.nativeCode || NativeCode.isIn(listing, selection);
        }
    }

    private Place withoutBrokenDownloads(Place place) throws IOException {
        Set<Path> broken =
                BrokenDownloads.in(place.target().path(), place.target().selection(), cache.threads());
        broken.stream()
                .sorted()
                .forEach(
                        file -> cache.report(new Outcome.Trouble("leaving out " + Text.printable(FileNames.toText(file))
                                + ", which is damaged. Delete it, so that Maven fetches it again.")));
        return place.without(broken);
    }

    void publish(Trees trees, Stopwatch clock) throws IOException {
        CacheRequest.Storing options = cache.request().storing();
        List<Listed> listed = trees.listed;
        Draft draft = draft(trees);
        session.readAhead().forget(cache.spec().own());
        Published result = new Publisher(
                        session.store(),
                        cache.spec().own(),
                        session.parallelism(),
                        session.progress(),
                        session.reporter())
                .publish(listed.stream().map(Listed::tree).toList(), options.compression(), options.level(), draft);
        List<UpToDateRecord.Item> items = listed.stream()
                .map(one -> UpToDateRecord.Item.of(
                        one.place,
                        result.content(one.tree.name()).identity(),
                        true,
                        one.tree.listing().summary()))
                .toList();
        record(result.generation(), trees.key, trees.done, items);
        cache.request()
                .subject()
                .stored(result, trees.totals(), options.compression(), clock.elapsed())
                .forEach(cache::report);
        cache.earlier().noteRepair();
    }

    /** Makes the directories up to date on this machine alone. */
    void recordUnstored(Key key, WorkDone done) throws IOException {
        List<UpToDateRecord.Item> items = new ArrayList<>();
        for (Place place : places) {
            items.add(UpToDateRecord.Item.of(place, "", true, place.target().summary(cache.threads())));
        }
        if (items.stream().anyMatch(item -> item.summary().files() > 0)) {
            record(ObjectStore.ABSENT, key, done, items);
        }
    }

    private void record(long generation, Key key, WorkDone done, List<UpToDateRecord.Item> items) {
        cache.record()
                .write(new UpToDateRecord(cache.spec().own().branch(), generation, key.value(), done, true, items));
    }
}
