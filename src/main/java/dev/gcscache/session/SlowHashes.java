package dev.gcscache.session;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.SlowHash;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Remembers each {@link SlowHash} where only this user can read it, so that a machine pays for a value once. */
public final class SlowHashes {
    private final Path folder;
    private final Map<String, String> known = new ConcurrentHashMap<>();

    public SlowHashes(Path home) {
        this.folder = home.resolve("records").resolve("hashes");
    }

    public String of(String salt, String value) {
        return known.computeIfAbsent(Hashes.sha256(FileNames.encode(salt + "\0" + value)), quick -> {
            // Values share 4,096 names, so the folder needs no cleaning.
            LocalRecord record = new LocalRecord(folder.resolve(quick.substring(0, 3)), 1);
            return record.read(in -> in.map(in::text, in::text))
                    .map(kept -> kept.get(quick))
                    .orElseGet(() -> {
                        String slow = SlowHash.of(salt, value);
                        try {
                            record.write(out -> out.map(
                                    Map.of(quick, slow),
                                    (key, hash) -> out.text(key).text(hash)));
                        } catch (IOException readOnly) {
                            // The next build pays again.
                        }
                        return slow;
                    });
        });
    }
}
