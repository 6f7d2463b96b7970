package dev.gcscache.declared.npm;

import dev.gcscache.entry.ClassicName;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.ObjectInfo;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Deletes what a classic name holds, except the names that the kept classic names use. */
record NameRemoval(EntryAccess to, EntryObjects objects, ClassicName classicName, List<ClassicName> kept)
        implements NameChange {
    @Override
    public Writes plan() throws IOException {
        Deletions deletions = new Deletions(to);
        IoConsumer<ObjectInfo> doom = object -> {
            if (isUnwanted(object.name()) && objects.isOwn(object)) {
                deletions.add(object);
            }
        };
        return deletions.before(() -> {
            if (classicName.isUnlisted()) {
                objects.list(to.at().content(), doom);
                return () -> {};
            }
            // The index goes last: where listing is not allowed, it is the only record of the files.
            Optional<ObjectInfo> last =
                    to.store().statIfVisible(classicName.object(to.at())).filter(object -> isUnwanted(object.name()));
            last.ifPresent(deletions::addFoldersOf);
            if (!classicName.isArchive()) {
                objects.forEachFileObject(classicName.name(), this::isUnwanted, doom);
            }
            return () -> last.ifPresent(object -> to.store().delete(object.name(), object.generation()));
        });
    }

    private boolean isUnwanted(String object) {
        return object.endsWith(classicName.compression().extension())
                && kept.stream().noneMatch(other -> other.uses(to.at(), object));
    }
}
