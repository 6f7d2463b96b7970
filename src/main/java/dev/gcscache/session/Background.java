package dev.gcscache.session;

import dev.gcscache.machine.HeldReporter;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Stores that go on beside the build. */
public final class Background {
    /** Each large one may fill a quarter of the heap with buffers, so those take turns. */
    private final Tasks large = new Tasks("background", 1);

    private final Tasks small = new Tasks("background", 4);
    private final List<Job> jobs = new CopyOnWriteArrayList<>();

    /** It ends with its failure, if it has one. */
    private record Job(String subject, HeldReporter log, Future<Optional<RuntimeException>> end) {}

    /** The work gets a reporter whose messages appear once the build waits for it. */
    public void start(String subject, boolean isLarge, Reporter reporter, Consumer<Reporter> work) {
        HeldReporter log = new HeldReporter(reporter);
        jobs.add(new Job(subject, log, (isLarge ? large : small).submit(() -> {
                    try {
                        work.accept(log);
                        return Optional.empty();
                    } catch (RuntimeException e) {
                        return Optional.of(e);
                    }
                })));
    }

    /** Waits for the work on these subjects. Its failures stay for the end of the build. */
    public void await(Predicate<String> subjects) {
        jobs.stream().filter(job -> subjects.test(job.subject)).forEach(Background::await);
    }

    private static Optional<RuntimeException> await(Job job) {
        job.log.release();
        try {
            return Tasks.await(job.end);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A second call does nothing. */
    void close() {
        List<Job> all = List.copyOf(jobs);
        jobs.clear();
        try (large;
                small) {
            List<RuntimeException> failures =
                    all.stream().flatMap(job -> await(job).stream()).toList();
            if (!failures.isEmpty()) {
                failures.stream().skip(1).forEach(failure -> all.get(0).log.warn(String.valueOf(failure.getMessage())));
                throw failures.get(0);
            }
        }
    }
}
