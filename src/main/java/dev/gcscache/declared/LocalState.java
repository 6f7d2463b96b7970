package dev.gcscache.declared;

import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Target;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Place;
import dev.gcscache.machine.FileNames;
import dev.gcscache.session.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells whether directories are still what the up-to-date record says. Each is walked at most once. */
record LocalState(ModuleCache cache, @Nullable UpToDateRecord record, RestoreMode mode, Session session) {

    Place place(Directory directory) {
        return cache.places().of(List.of(directory), mode).get(0);
    }

    /** The record with just the wanted directories, if it is of a version that would do and they are intact. */
    Optional<UpToDateRecord> current(VersionCriteria criteria) throws IOException {
        String checksum = criteria.key().value();
        if (record == null || !criteria.accepts(record) || (checksum != null && !checksum.equals(record.checksum()))) {
            return Optional.empty();
        }
        List<Directory> directories = new ArrayList<>(criteria.cache().directories());
        if (directories.isEmpty() && record.complete()) {
            for (UpToDateRecord.Item item : record.items()) {
                Directory.recorded(item.name(), item.recorded(), cache.places().module())
                        .ifPresent(directories::add);
            }
        }
        List<UpToDateRecord.Item> items = new ArrayList<>();
        for (Directory directory : directories) {
            Optional<UpToDateRecord.Item> item = intact(place(directory));
            if (item.isEmpty()) {
                return Optional.empty();
            }
            items.add(item.get());
        }
        return items.isEmpty() ? Optional.empty() : Optional.of(record.withItems(items));
    }

    /** The record's item for a place, whatever has happened there since. */
    Optional<UpToDateRecord.Item> recorded(Place place) {
        Target target = place.target();
        return Stream.ofNullable(record)
                .flatMap(found -> found.items().stream())
                .filter(item -> item.name().equals(place.directory().name())
                        && item.path().equals(FileNames.toText(target.path())))
                .filter(item -> item.exact() || target.mode() == RestoreMode.MERGE)
                .findFirst();
    }

    /** The same, if nothing has. */
    Optional<UpToDateRecord.Item> intact(Place place) throws IOException {
        Optional<UpToDateRecord.Item> item = recorded(place);
        if (item.isEmpty()) {
            return item;
        }
        session.staging().recover(place.target().path());
        session.progress().begin("Checking " + place.target().path(), 0);
        return cache.ownership()
                .ownState(place)
                .filter(now -> now.isUnchangedSince(item.get().summary()))
                .flatMap(now -> item);
    }

    /** Walks it anew. */
    boolean isUnchanged(Target target, Summary before) throws IOException {
        session.progress().begin("Checking " + target.path(), 0);
        return target.state(cache.threads())
                .filter(now -> now.isUnchangedSince(before))
                .isPresent();
    }
}
