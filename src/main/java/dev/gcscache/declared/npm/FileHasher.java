package dev.gcscache.declared.npm;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Tree;
import dev.gcscache.files.TreeItem;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.machine.InOrder;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ObjectNames;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Makes the file index of a tree: it reads each file for its CRC32C, and chooses its object. */
record FileHasher(EntryAccess to, Tree tree) {
    private static final int STEP = 1 << 18;

    FileIndex index() throws IOException {
        to.progress().begin("Reading " + tree.name(), tree.listing().summary().bytes());
        return FileIndex.write(to.at(), tree.name(), this::describeAll);
    }

    private void describeAll(IoConsumer<FileIndex.Line> out) throws IOException {
        int threads = to.parallelism().threads();
        try (Tasks tasks = new Tasks("hash", threads)) {
            InOrder<FileIndex.Line> lines = new InOrder<>(tasks, 64 * threads, out);
            tree.listing().forEach(entry -> lines.submit(() -> describe(entry)));
            lines.finish();
        }
    }

    private FileIndex.Line describe(TreeItem entry) throws IOException {
        if (!entry.isFile()) {
            return new FileIndex.Line(entry, "", 0);
        }
        CRC32C crc = new CRC32C();
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(entry.size(), STEP));
        for (long offset = 0; offset < entry.size(); offset += STEP) {
            tree.listing().read(entry, offset, buffer.clear().limit((int) Math.min(STEP, entry.size() - offset)));
            to.progress().advance(buffer.limit());
            crc.update(buffer.flip());
        }
        return new FileIndex.Line(entry, objectFor(entry), (int) crc.getValue());
    }

    private String objectFor(TreeItem entry) {
        String path = entry.path().isEmpty() ? tree.root().substring(tree.root().lastIndexOf('/') + 1) : entry.path();
        String object = to.at().files(tree.name()) + path;
        // The URL is a little longer than the name in the bucket, which errs on the safe side.
        return ObjectNames.isLegal(to.store().url(object))
                        && !Coordinates.isWrittenOnce(object)
                        && !to.store().exceedsFolderLimits(object, to.at().staging() + "none/")
                ? object
                : to.at().extras(tree.name()) + NamedHashes.hash(path);
    }
}
