package dev.gcscache.goals.results;

import dev.gcscache.machine.LocalRecord;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** The keys whose results this machine has seen to be wrong. They hold for every checkout and every branch, whoever may write it. */
public record LocalWithdrawals(Path home) {
    private LocalRecord record(String digest) {
        return new LocalRecord(home.resolve("goals").resolve("withdrawn").resolve(digest), 1);
    }

    /** The results that were made up to then are void. */
    public Optional<Instant> of(String digest) {
        return record(digest).read(in -> Instant.ofEpochSecond(in.number(), in.number()));
    }

    public void add(String digest, Instant upTo) {
        try {
            record(digest).write(out -> out.number(upTo.getEpochSecond()).number(upTo.getNano()));
        } catch (IOException e) {
            throw CacheException.local("write " + record(digest).file(), e);
        }
    }
}
