package dev.gcscache.declared.npm;

import dev.gcscache.entry.ClassicName;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Version;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectStore;
import java.io.Closeable;
import java.io.IOException;

/**
 * Brings the classic names of one classic name to what the latest version needs. It works in two steps, because a writer may
 * use only generations that it noted while the turn was its own. The next writer replaces each of those generations,
 * so a write that comes late fails its condition.
 */
interface NameChange {
    /** Notes the generations, and changes nothing. */
    Writes plan() throws IOException;

    /** How many objects it has written so far, where that can take several tries. */
    default long written() {
        return 0;
    }

    /** Writes on condition of what was noted, and fails with a conflict if anything has changed since. */
    @FunctionalInterface
    interface Writes extends Closeable {
        void run() throws IOException;

        @Override
        default void close() throws IOException {}
    }

    /** Copies an archive of a version to its classic name. */
    static NameChange copy(EntryAccess to, Version version, Content content) {
        String name = content.classicName().object(to.at());
        return () -> {
            long replaces = to.generationOf(name);
            return () -> to.copy(content, version.object(to.at(), content), ObjectStore.ONLY, name, replaces);
        };
    }

    /** Leaves an empty object: if the name were deleted, a late copy on condition of its absence could still land. */
    static NameChange block(EntryAccess to, ClassicName classicName) {
        String name = classicName.object(to.at());
        byte[] nothing = new byte[0];
        return () -> {
            long replaces = to.generationOf(name);
            return () -> to.store()
                    .put(
                            NewObject.of(
                                    name, replaces, nothing, NewObject.Attributes.usedNow(NewObject.Attributes.BINARY)),
                            nothing);
        };
    }
}
