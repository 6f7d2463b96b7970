package dev.gcscache.trees;

import dev.gcscache.archive.Compression;
import dev.gcscache.archive.Packer;
import dev.gcscache.archive.Unpacker;
import dev.gcscache.files.Listing;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.machine.Progress;
import dev.gcscache.testing.RecordingReporter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** Packs and unpacks without a store. */
final class Archives {
    private Archives() {}

    static byte[] pack(Path root, Compression compression) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Listing listing = Listing.of(root, Selection.everything(), 2, new RecordingReporter());
                WritableByteChannel out = Channels.newChannel(bytes)) {
            new Packer(listing, "out", 2, new Progress()).pack(compression, 1, out::write);
        }
        return bytes.toByteArray();
    }

    static void unpack(byte[] archive, Compression compression, Path root) throws IOException {
        Limits limits = new Limits(1 << 30);
        limits.begin(root.getParent(), -1, -1);
        unpack(archive, compression, root, limits);
    }

    static void unpack(byte[] archive, Compression compression, Path root, Limits limits) throws IOException {
        try (TreeBuilder tree = new TreeBuilder(root, limits)) {
            Unpacker.unpack(new ByteArrayInputStream(archive), compression, false, tree, 2, new RecordingReporter());
            tree.finish(root);
        }
    }
}
