package dev.gcscache.goals.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.LocalFiles;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** The keys whose results this machine has seen to be wrong. They hold for every checkout and every branch, whoever may write it. */
public record LocalWithdrawals(Path home) {
    private Path path(String digest) {
        return home.resolve("goals").resolve("withdrawn").resolve(digest);
    }

    /** The results that were made up to then are void. */
    public Optional<Instant> of(String digest) {
        try {
            return Optional.of(Instant.parse(Files.readString(path(digest))));
        } catch (IOException | DateTimeParseException none) {
            return Optional.empty();
        }
    }

    public void add(String digest, Instant upTo) {
        try {
            LocalFiles.writePrivately(path(digest), upTo.toString().getBytes(UTF_8));
        } catch (IOException e) {
            throw CacheException.local("write " + path(digest), e);
        }
    }
}
