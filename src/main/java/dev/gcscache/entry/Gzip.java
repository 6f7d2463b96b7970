package dev.gcscache.entry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Small texts, compressed whole. */
public final class Gzip {
    private static final int MAX_HINT = 64 << 20;

    private Gzip() {}

    public static byte[] pack(byte[] plain) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** For what is only a hint: empty if it is damaged. */
    public static ObjectNode json(byte[] packed) {
        try {
            return packed.length == 0 ? Json.object() : Json.parseLarge(unpack(packed, MAX_HINT, "it"));
        } catch (IOException | DamagedException | Json.MalformedException damaged) {
            return Json.object();
        }
    }

    /** {@code name} is the subject of a message. */
    public static byte[] unpack(byte[] packed, int limit, String name) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            byte[] plain = in.readNBytes(limit);
            if (in.read() >= 0) {
                throw new DamagedException(name + " is above the limit of " + (limit >> 20) + " MiB");
            }
            return plain;
        }
    }
}
