package dev.gcscache.declared.npm;

import dev.gcscache.entry.EntryAccess;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Spool;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.EmptiedFolders;
import dev.gcscache.store.ObjectInfo;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** Objects to delete later, each in the generation that was seen. It holds little memory. */
final class Deletions implements NameChange.Writes {
    private final EntryAccess to;
    private final Spool spool = new Spool();
    private final DataOutputStream out = new DataOutputStream(spool);
    private final EmptiedFolders folders;
    private long count;
    private NameChange.Writes rest = () -> {};

    Deletions(EntryAccess to) {
        this.to = to;
        this.folders = new EmptiedFolders(to.store(), to.parallelism(), to.reporter());
    }

    void add(ObjectInfo object) throws IOException {
        out.writeUTF(object.name());
        out.writeLong(object.generation());
        count++;
        addFoldersOf(object);
    }

    /** For an object that the writes delete by themselves. */
    void addFoldersOf(ObjectInfo object) {
        folders.add(to.at().content(), object.name());
    }

    /** Fails with a conflict if one has been replaced. */
    @Override
    public void run() throws IOException {
        DataInputStream in = new DataInputStream(spool.read());
        try (Tasks tasks = new Tasks("delete", to.parallelism().requests())) {
            for (long i = 0; i < count; i++) {
                String name = in.readUTF();
                long generation = in.readLong();
                tasks.run(() -> to.store().delete(name, generation));
            }
            tasks.finish();
        }
        rest.run();
        folders.delete();
    }

    /** Runs the planner, which adds to these deletions, and gives writes that start with them. */
    NameChange.Writes before(IoSupplier<NameChange.Writes> planner) throws IOException {
        try {
            rest = planner.get();
            return this;
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
