package dev.gcscache.declared.npm;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.archive.Compression;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Fields;
import dev.gcscache.entry.Tree;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Spool;
import dev.gcscache.store.Download;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.codehaus.plexus.archiver.util.Streams;

/** The tree of an uncompressed content: gzipped lines of JSON, one for each name, the root first. */
public final class FileIndex implements Closeable {
    private final Spool spool = new Spool();
    private final Coordinates at;
    final String name;

    /**
     * One name of the tree.
     *
     * @param object the full name of the object that holds a file; empty for other kinds
     */
    public record Line(TreeItem entry, String object, int crc32c) {}

    private FileIndex(Coordinates at, String name) {
        this.at = at;
        this.name = name;
    }

    /** {@code lines} hands each line to the consumer that it gets. */
    static FileIndex write(Coordinates at, String name, IoConsumer<IoConsumer<Line>> lines) throws IOException {
        FileIndex index = new FileIndex(at, name);
        return index.fill(sink -> {
            try (OutputStream out = Streams.bufferedOutputStream(new GZIPOutputStream(sink, 1 << 16))) {
                lines.accept(line -> out.write(Json.line(index.toJson(line))));
            }
        });
    }

    /** Downloads a whole index, so that no line is used before all are known to be intact. */
    public static FileIndex fetch(EntryAccess from, String name, ObjectInfo object) throws IOException {
        try (Download download = new Download(from.store(), object, from.parallelism(), new Progress())) {
            return new FileIndex(from.at(), name).fill(download::transferTo);
        }
    }

    private FileIndex fill(IoConsumer<OutputStream> writer) throws IOException {
        try {
            writer.accept(new DataOutputStream(spool) {
                @Override
                public void close() {
                    // The spool is still to be read.
                }
            });
            return this;
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The tree as a content, whose size and CRC32C are those of its index. */
    Content contentOf(Tree tree) throws IOException {
        CheckedInputStream in = new CheckedInputStream(bytes(), new CRC32C());
        long size = in.transferTo(OutputStream.nullOutputStream());
        return tree.content(Compression.NONE, size, (int) in.getChecksum().getValue(), "");
    }

    /** The index as it is stored. */
    public InputStream bytes() throws IOException {
        return spool.read();
    }

    public void forEach(IoConsumer<Line> action) throws IOException {
        try (JsonParser parser = Json.parser(new GZIPInputStream(spool.read(), 1 << 16))) {
            long count = 0;
            for (Optional<ObjectNode> json = Json.next(parser); json.isPresent(); json = Json.next(parser)) {
                CancelledException.check();
                if (++count > Limits.MAX_ENTRIES) {
                    throw new DamagedException("its file index has more than the limit of "
                            + Format.number(Limits.MAX_ENTRIES) + " entries");
                }
                action.accept(fromJson(json.get()));
            }
        } catch (Json.MalformedException e) {
            throw new DamagedException("its file index " + e.problem(), e);
        } catch (ZipException | EOFException e) {
            throw new DamagedException("its file index is cut short or corrupt", e);
        }
    }

    /** Like {@link #forEach}, for the names that have an object. */
    public void forEachFile(IoConsumer<Line> action) throws IOException {
        forEach(line -> {
            if (line.entry.isFile()) {
                action.accept(line);
            }
        });
    }

    private ObjectNode toJson(Line line) {
        TreeItem entry = line.entry;
        ObjectNode json = Json.object()
                .put("path", entry.path())
                .put("kind", Text.lower(entry.kind()))
                .put("mode", entry.mode())
                .put("modified", entry.modified());
        if (!entry.link().isEmpty()) {
            json.put("link", entry.link());
        }
        if (entry.isFile()) {
            json.put("size", entry.size()).put("crc32c", Hashes.encodeCrc(line.crc32c));
            if (!line.object.equals(at.files(name) + entry.path())) {
                json.put("object", line.object.substring(at.content().length()));
            }
        }
        return json;
    }

    private Line fromJson(JsonNode json) {
        Fields fields = new Fields(json, "its file index");
        TreeItem.Kind kind = fields.choice("kind", TreeItem.Kind.class);
        boolean isFile = kind == TreeItem.Kind.FILE || kind == TreeItem.Kind.HARDLINK;
        TreeItem entry = new TreeItem(
                fields.text("path"),
                kind,
                (int) fields.count("mode") & 0777,
                isFile ? fields.count("size") : 0,
                fields.number("modified"),
                json.has("link") ? fields.text("link") : "",
                0);
        if (!isFile) {
            return new Line(entry, "", 0);
        }
        String object = json.has("object") ? at.content() + fields.text("object") : at.files(name) + entry.path();
        if (!LocalPaths.isPlain(object) || !(object.startsWith(at.files(name)) || object.startsWith(at.extras(name)))) {
            throw new DamagedException("the name " + Text.quote(entry.path()) + " lies outside its root");
        }
        return new Line(entry, object, fields.crc("crc32c"));
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
