package dev.gcscache.trees;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStream;
import dev.gcscache.files.TreeItem;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Stores the directory {@code out}, and then rewrites that entry as a faulty writer might: with matching hashes. */
final class Forger {
    final String metadataName;
    final String objectName;
    final String classicName;
    final byte[] metadata;
    final byte[] object;
    private final TestStore store;
    private final String compression;

    /** One name of a forged tree. Each file holds the one byte {@code x}. */
    record Name(TreeItem.Kind kind, String path, String link) {
        static Name directory(String path) {
            return new Name(TreeItem.Kind.DIRECTORY, path, "");
        }

        static Name file(String path) {
            return new Name(TreeItem.Kind.FILE, path, "");
        }

        static Name symlink(String path, String target) {
            return new Name(TreeItem.Kind.SYMLINK, path, target);
        }

        static Name hardLink(String path, String first) {
            return new Name(TreeItem.Kind.HARDLINK, path, first);
        }
    }

    Forger(TestStore store, Workspace writer, String branch, String compression) throws IOException {
        this.store = store;
        this.compression = compression;
        writer.set("directories", "out")
                .set("branch", branch)
                .set("compression", compression)
                .store();
        metadataName = "shop/metadata/" + branch + "/deps.json";
        String content = "shop/content/" + branch + "/deps/";
        classicName = content + "out.tar.gz";
        objectName = compression.equals("none")
                ? content + ".gcs-cache/index/out/index.jsonl.gz"
                : store.archives(branch).get(0);
        metadata = store.get(metadataName);
        object = store.get(objectName);
    }

    /** The stored tar stream or index lines. */
    byte[] plain() throws IOException {
        InputStream bytes = new ByteArrayInputStream(object);
        try (InputStream in = compression.equals("zstd") ? new ZstdInputStream(bytes) : new GZIPInputStream(bytes)) {
            return in.readAllBytes();
        }
    }

    byte[] compress(byte[] plain) throws IOException {
        return compression.equals("zstd") ? Zstd.compress(plain) : gzip(plain);
    }

    static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    /** Puts the archive or index, and metadata that agrees with it but for the edit to its one content. */
    void sign(byte[] bytes, Consumer<ObjectNode> edit) throws Exception {
        ObjectNode json = Json.parse(metadata);
        ObjectNode content = (ObjectNode) json.path("contents").get(0);
        edit.accept(content.put("size", bytes.length).put("crc32c", crc(bytes)));
        json.path("versions").forEach(version -> ((ObjectNode) version).set("contents", json.path("contents")));
        store.put(objectName, bytes);
        store.put(metadataName, Json.pretty(json));
    }

    /** Makes the entry hold these names below its root. */
    void sign(List<Name> names) throws Exception {
        sign(
                compress(compression.equals("none") ? index(names) : tar(names)),
                content -> content.put("entries", names.size() + 1).put("unpackedSize", names.size()));
    }

    /** Makes the entry one of the npm tool, which declares nothing. */
    void asTheCli(boolean compressed) throws IOException {

        store.put(metadataName, ("{\"compressed\":" + compressed + ",\"all\":false}").getBytes(UTF_8));
    }

    private static String crc(byte[] bytes) {
        return Hashes.encodeCrc(Hashes.crc32c(bytes, bytes.length));
    }

    /** Every file is the object {@code out/x}. */
    static byte[] index(List<Name> names) {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        Stream.concat(Stream.of(Name.directory("")), names.stream())
                .forEach(name -> lines.writeBytes(Json.line(Json.object()
                        .put("path", name.path)
                        .put("kind", Text.lower(name.kind))
                        .put("mode", 0755)
                        .put("modified", 0)
                        .put("link", name.link)
                        .put("size", 1)
                        .put("crc32c", crc(new byte[] {'x'}))
                        .put("object", "out/x"))));
        return lines.toByteArray();
    }

    static byte[] tar(List<Name> names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes, "UTF-8")) {
            out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Name name :
                    Stream.concat(Stream.of(Name.directory("")), names.stream()).toList()) {
                char type = switch (name.kind) {
                    case FILE -> '0';
                    case HARDLINK -> '1';
                    case SYMLINK -> '2';
                    case DIRECTORY -> '5';
                };
                TarArchiveEntry entry = new TarArchiveEntry(rooted(name.path), (byte) type, true);
                entry.setMode(0755);
                entry.setModTime(0);
                entry.setLinkName(type == '1' ? rooted(name.link) : name.link);
                entry.setSize(type == '0' ? 1 : 0);
                out.putArchiveEntry(entry);
                if (type == '0') {
                    out.write('x');
                }
                out.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    private static String rooted(String path) {
        return path.startsWith("/") ? path : "out/" + path;
    }
}
