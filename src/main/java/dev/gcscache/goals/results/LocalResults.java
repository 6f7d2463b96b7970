package dev.gcscache.goals.results;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Results in the plugin's home. A file's time is its last use. */
public record LocalResults(Path home, String name) implements ResultStore {
    /** The name of a developer's own results, which serve all of their branches. */
    public static final String OWN = "this machine";

    private static Path all(Path home) {
        return home.resolve("goals").resolve("v1");
    }

    private Path path(String digest) {
        return all(home).resolve(Long.toHexString(Hashes.of(name)) + "-" + digest);
    }

    @Override
    public boolean lists(String execution, String digest) {
        return Files.exists(path(digest));
    }

    @Override
    public boolean fetch(String execution, String digest, Consumer<ResultHeader> check, ResultFile into) {
        try {
            try (InputStream in = Files.newInputStream(path(digest))) {
                check.accept(ResultHeader.read(in, digest));
            }
            if (Files.size(path(digest)) <= BucketResults.SMALL) {
                into.hold(Files.readAllBytes(path(digest)));
            } else {
                try (OutputStream out = Files.newOutputStream(into.file())) {
                    Files.copy(path(digest), out);
                }
            }
            return true;
        } catch (NoSuchFileException none) {
            return false;
        } catch (IOException e) {
            throw CacheException.local("read " + path(digest), e);
        }
    }

    @Override
    public void put(NewResult result) {
        GoalKey key = result.key();
        putFile(key.digest(), result.file());
        RunNotes.nameOf(key).ifPresent(runs -> write(runs, RunNotes.with(note(runs), key.reads())));
        list(result.execution(), key, result.sources());
    }

    @Override
    public Supplier<BatchList> batches(String digest) {
        return () -> BatchList.read(note(BatchList.nameOf(digest)));
    }

    @Override
    public void putBatch(NewBatch batch) {
        putFile(batch.digest(), batch.file());
        write(
                BatchList.nameOf(batch.key()),
                batch.change().apply(batches(batch.key()).get()).toBytes());
    }

    /** The result alone, which only its digest leads to. */
    void putFile(String digest, ResultFile result) {
        try {
            Path aside = Files.createDirectories(all(home)).resolve(UUID.randomUUID() + ".tmp");
            Files.move(Files.copy(result.file(), aside), path(digest), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw CacheException.local("write " + path(digest), e);
        }
    }

    private void list(String execution, GoalKey key, String sources) {
        write(
                historyOf(execution),
                history(execution).with(key.shortParts(), sources).toBytes());
    }

    private void write(String note, byte[] content) {
        try {
            LocalFiles.writePrivately(path(note), content);
        } catch (IOException e) {
            throw CacheException.local("write " + path(note), e);
        }
    }

    private static String historyOf(String execution) {
        return "history-" + NamedHashes.hash(execution);
    }

    public void remove(String digest) {
        try {
            Files.deleteIfExists(path(digest));
        } catch (IOException held) {
            // It goes when the results are trimmed.
        }
    }

    @Override
    public void noteUse(String execution, GoalKey key) {
        if (RunHistory.awaitsHit(note(historyOf(execution)))) {
            list(execution, key, "");
        }
        try {
            for (String used : Stream.concat(Stream.of(key.digest()), RunNotes.nameOf(key).stream())
                    .toList()) {
                Modes.setModified(path(used), System.currentTimeMillis());
            }
        } catch (IOException gone) {
            // The goal's files are in place, and the next miss stores them again.
        }
    }

    @Override
    public RunHistory history(String execution) {
        return RunHistory.read(note(historyOf(execution)));
    }

    @Override
    public Stream<Set<String>> listedRuns(String execution, String digest) {
        return RunNotes.read(note(RunNotes.nameOf(digest))).stream();
    }

    private byte[] note(String note) {
        try {
            return Files.readAllBytes(path(note));
        } catch (IOException none) {
            return new byte[0];
        }
    }

    /** Deletes the results that were used longest ago, until the rest fit. */
    public static void trim(Path home, long maxSize) throws IOException {
        List<Map.Entry<Path, Stat>> files = new ArrayList<>();
        for (String name : Walker.names(all(home))) {
            Path file = all(home).resolve(name);
            Optional.ofNullable(Stat.find(file)).ifPresent(stat -> files.add(Map.entry(file, stat)));
        }
        files.sort(Comparator.comparing(file -> -file.getValue().modified()));
        long size = 0;
        for (Map.Entry<Path, Stat> file : files) {
            size += file.getValue().size();
            if (size > maxSize) {
                Files.deleteIfExists(file.getKey());
            }
        }
    }
}
