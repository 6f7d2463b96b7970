package dev.gcscache.goals.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Fields;
import dev.gcscache.entry.Gzip;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a goal's result says besides its files.
 *
 * @param key the digest under which it was stored
 * @param made when the goal ended; 1970 where the result does not tell
 * @param work its time and its effects
 * @param counts the line that sums its tests up, or nothing
 * @param paths where the local repository was, the module, and each folder above it in the checkout
 * @param entries the names in its archive, folders too
 * @param job the shard that made it, or nothing
 */
public record ResultHeader(
        String key,
        Instant made,
        WorkDone work,
        List<String> warnings,
        String counts,
        List<String> paths,
        FileTotals totals,
        long entries,
        String job) {
    private static final int MAX_BYTES = 8 << 20;

    public ResultHeader holding(FileTotals files, long names) {
        return new ResultHeader(key, made, work, warnings, counts, paths, files, names, job);
    }

    /** Reads the start of a result. */
    static ResultHeader read(InputStream in, String key) throws IOException {
        byte[] start = in.readNBytes(Integer.BYTES);
        int length = start.length < Integer.BYTES ? -1 : ByteBuffer.wrap(start).getInt();
        if (length < 0 || length > MAX_BYTES) {
            throw new DamagedException("it has no header");
        }
        return of(in.readNBytes(length), key);
    }

    /** Gzipped JSON. */
    public byte[] toBytes() {
        ObjectNode json = Json.object()
                .put("key", key)
                .put("madeAt", made.toEpochMilli())
                .put("files", totals.files())
                .put("unpackedSize", totals.bytes())
                .put("entries", entries);
        if (!counts.isEmpty()) {
            json.put("counts", counts);
        }
        if (!job.isEmpty()) {
            json.put("job", job);
        }
        work.writeTo(json);
        warnings.forEach(warning -> json.withArrayProperty("warnings").add(warning));
        paths.forEach(path -> json.withArrayProperty("paths").add(path));
        return Gzip.pack(Json.line(json));
    }

    /** Throws {@link DamagedException} for anything else than the header of this key. */
    public static ResultHeader of(byte[] bytes, String key) {
        try {
            Fields fields = new Fields(Json.parse(Gzip.unpack(bytes, MAX_BYTES, "its header")), "its header");
            if (!fields.text("key").equals(key)) {
                throw new DamagedException("it is the result of another key");
            }
            return new ResultHeader(
                    key,
                    Instant.ofEpochMilli(fields.amount("madeAt")),
                    WorkDone.read(fields),
                    Json.texts(fields.json().path("warnings")),
                    fields.json().path("counts").asText(),
                    Json.texts(fields.json().path("paths")),
                    new FileTotals(fields.count("files"), fields.count("unpackedSize")),
                    fields.count("entries"),
                    fields.json().path("job").asText());
        } catch (IOException | Json.MalformedException e) {
            throw new DamagedException("its header cannot be read", e);
        }
    }

    /** Puts the paths of this machine, in the order of {@link #paths}, in the place of those that a text has. */
    public String relocate(String text, List<String> here) {
        List<Integer> longestFirst = IntStream.range(0, Math.min(paths.size(), here.size()))
                .boxed()
                .filter(index -> paths.get(index).length() > 1)
                .sorted(Comparator.comparing(index -> -paths.get(index).length()))
                .toList();
        String result = text;
        for (int index : longestFirst) {
            result = Checkout.replacePath(result, paths.get(index), "\0" + index + "\0");
        }
        for (int index : longestFirst) {
            result = result.replace("\0" + index + "\0", here.get(index));
        }
        return result;
    }
}
