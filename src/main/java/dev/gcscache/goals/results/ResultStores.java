package dev.gcscache.goals.results;

import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.BucketLink;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The places in which one build looks for results, and keeps its own. After trouble, it warns once and leaves a place alone. */
public final class ResultStores {
    /** How many modules ahead results are fetched at most. */
    private static final int AHEAD = 12;

    private static final int THREADS = 8;

    private final GoalsRequest request;
    private final Build build;
    private final @Nullable BucketLink link;
    private final List<ResultStore> read = new ArrayList<>();
    private final List<ResultStore> written = new ArrayList<>();
    private final LocalWithdrawals withdrawals;
    private final Queue<Upload> uploads = new ConcurrentLinkedQueue<>();

    /** The kinds of store that are no longer read, and no longer written. */
    private final Set<Class<?>> unreadable = ConcurrentHashMap.newKeySet();

    private final Set<Class<?>> unwritable = ConcurrentHashMap.newKeySet();
    private volatile boolean grewLocally;
    private List<String> modules = List.of();
    private int fetched;
    private int frontier;

    private record Upload(ResultStore store, Future<?> end, ResultFile file, Consumer<Outcome> events) {}

    /** Starts to read the indexes. */
    public ResultStores(GoalsRequest request, Build build) {
        this.request = request;
        this.build = build;
        Path home = request.store().home();
        this.withdrawals = new LocalWithdrawals(home);
        if (!request.isCi()) {
            read.add(new LocalResults(home, LocalResults.OWN));
            written.addAll(read);
        }
        BucketLink bucket =
                request.usesBucket() ? new BucketLink(request.store(), build, new Tasks("goals", THREADS)) : null;
        this.link = bucket;
        List<ResultStore> branches = request.branches().stream()
                .<ResultStore>map(branch -> bucket != null
                        ? new BucketResults(bucket, request.app(), branch)
                        : new LocalResults(home, branch))
                .toList();
        read.addAll(branches);
        written.addAll(branches.subList(0, request.writes() && !branches.isEmpty() ? 1 : 0));
    }

    /** The modules of the build, in its order. */
    public synchronized void setModules(List<String> all) {
        modules = all;
    }

    public List<ResultStore> toRead() {
        return read;
    }

    public boolean isReadOnly() {
        return written.isEmpty();
    }

    /** What earlier builds like this one have stored. */
    public RunHistory ownHistory(String execution, Consumer<Outcome> events) {
        ResultStore first = written.get(0);
        return reading(first, () -> first.history(execution), RunHistory.NONE, events);
    }

    /** What the records call a result of this build. */
    public String ownName() {
        return request.isCi() ? request.branches().get(0) : LocalResults.OWN;
    }

    /** Whether files that came from this source may stand for a result. */
    public boolean trusts(String source) {
        return read.stream().anyMatch(store -> store.name().equals(source));
    }

    /** Each result from the bucket widens the look ahead, so a build that has nearly all at home fetches little in vain. */
    public synchronized void fetchAhead(ResultStore source, String module) {
        if (source instanceof BucketResults) {
            int here = modules.indexOf(module);
            int end = Math.min(modules.size(), here + Math.min(AHEAD, 2 * ++fetched));
            List<String> next = modules.subList(Math.min(end, Math.max(frontier, Math.max(0, here))), end);
            frontier = Math.max(frontier, end);
            for (ResultStore store : read) {
                if (store instanceof BucketResults branch && !next.isEmpty()) {
                    branch.fetchAhead(Set.copyOf(next));
                }
            }
        }
    }

    /** The fallback stands for the answer of a store that is in trouble. */
    public <T> T reading(ResultStore store, Supplier<T> action, T fallback, Consumer<Outcome> events) {
        try {
            return unreadable.contains(store.getClass()) ? fallback : action.get();
        } catch (CacheException e) {
            unwritable.add(store.getClass());
            giveUp(store, unreadable, e, " The build goes on without that cache.", events);
            return fallback;
        }
    }

    private void giveUp(
            ResultStore store,
            Set<Class<?>> kinds,
            CacheException trouble,
            String consequence,
            Consumer<Outcome> events) {
        if (request.failOnError() || trouble instanceof ConfigException) {
            throw trouble;
        } else if (kinds.add(store.getClass())) {
            events.accept(new Outcome.Trouble(trouble.getMessage() + consequence));
        }
    }

    /** Up to when the results of a key without reads are void. One of this machine's own waits for no index. */
    public Optional<Instant> withdrawn(String source, String digest, Consumer<Outcome> events) {
        Stream<Instant> inBucket = read.stream()
                .flatMap(store -> store instanceof BucketResults branch && !source.equals(LocalResults.OWN)
                        ? reading(store, () -> branch.withdrawn(digest), Optional.<Instant>empty(), events).stream()
                        : Stream.empty());
        return Stream.concat(withdrawals.of(digest).stream(), inBucket).max(Comparator.naturalOrder());
    }

    /**
     * Voids what has been stored under the key, with whatever reads, for this machine and for all who read the branch that the build
     * writes. Trouble is only a warning, so that it does not hide the goal's own failure.
     */
    public void withdraw(String execution, GoalKey key, Instant upTo, Consumer<Outcome> events) {
        List<Runnable> steps = new ArrayList<>();
        steps.add(() -> withdrawals.add(key.with(Map.of()).digest(), upTo));
        writtenBranch().ifPresent(branch -> steps.add(() -> branch.withdraw(execution, key, upTo)));
        steps.add(() -> events.accept(new Outcome.Withdrawn()));
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (CacheException e) {
                events.accept(new Outcome.Trouble(
                        e.getMessage() + " Its old result may still hit, so build with goals=refresh again."));
            }
        }
    }

    private Optional<BucketResults> writtenBranch() {
        return written.stream()
                .filter(BucketResults.class::isInstance)
                .map(BucketResults.class::cast)
                .findFirst();
    }

    /** Throws unless the last job will get what this shard stores. */
    public void checkWritable(Shard shard) {
        try {
            writtenBranch().orElseThrow().checkWritable(shard);
        } catch (CacheException e) {
            requireNonNull(link).close();
            throw new ConfigException(
                    "This job is " + shard + ", but it cannot write, so the last job would run its tests again. "
                            + e.getMessage(),
                    e);
        }
    }

    /** As {@link BucketResults#agree}. A shard that cannot ask goes by its own. */
    public Division agree(String name, Supplier<Division> proposal, Consumer<Outcome> events) {
        BucketResults branch = writtenBranch().orElseThrow();
        return reading(branch, () -> Optional.of(branch.agree(name, proposal)), Optional.<Division>empty(), events)
                .orElseGet(proposal);
    }

    /** Where a result waits until the bucket has it. A build on CI that is offline keeps its results there too. */
    private LocalResults outbox(BucketResults branch) {
        return new LocalResults(request.store().home(), branch.name());
    }

    /** Only the builds of a branch keep its results from expiring. They also make an upload that an earlier build has not made. */
    public void noteUse(
            String source,
            String execution,
            GoalKey key,
            ResultHeader used,
            Function<Reporter, Consumer<Outcome>> readers) {
        for (ResultStore store : written) {
            boolean sends = store instanceof BucketResults branch && resend(branch, execution, key, used, readers);
            if (!sends && store.name().equals(source)) {
                writing(store, () -> store.noteUse(execution, key), readers.apply(build.reporter()));
            }
        }
    }

    private boolean resend(
            BucketResults branch,
            String execution,
            GoalKey key,
            ResultHeader used,
            Function<Reporter, Consumer<Outcome>> readers) {
        ResultFile result = new ResultFile();
        List<Instant> made = new ArrayList<>();
        try {
            if (outbox(branch).fetch(execution, key.digest(), header -> made.add(header.made()), result)
                    && made.contains(used.made())) {
                // The upload may have been meant to replace a result.
                upload(branch, new NewResult(execution, key, result, true, ""), readers);
                return true;
            }
        } catch (IOException | CacheException e) {
            build.reporter().debug("Cannot read a result that waits for its upload: " + CacheException.reason(e));
        }
        result.close();
        return false;
    }

    /** Takes the file over. The upload goes on beside the build, and reports to the {@code events} of its reporter. */
    public void put(NewResult result, Function<Reporter, Consumer<Outcome>> readers) throws IOException {
        for (ResultStore store : written) {
            grewLocally = true;
            if (store instanceof BucketResults branch) {
                try {
                    outbox(branch).putFile(result.key().digest(), result.file());
                } catch (CacheException e) {
                    build.reporter().debug(String.valueOf(e.getMessage()));
                }
                upload(branch, result, readers);
                return;
            }
            stored(store, () -> store.put(result), readers.apply(build.reporter()));
        }
        result.file().close();
    }

    /** Takes the file over. As {@link ResultStore#putBatch}, and beside the build. */
    public void putBatch(NewBatch batch, Consumer<Outcome> events) {
        ResultFile file = batch.file();
        for (ResultStore store : written) {
            Runnable put = () -> store.putBatch(batch);
            if (store instanceof BucketResults && !unwritable.contains(BucketResults.class)) {
                // The summary counts goals.
                uploads.add(new Upload(store, requireNonNull(link).start(put), file, event -> {
                    if (!(event instanceof Outcome.Stored)) {
                        events.accept(event);
                    }
                }));
                return;
            }
            grewLocally = true;
            writing(store, put, events);
        }
        file.close();
    }

    private void upload(BucketResults branch, NewResult made, Function<Reporter, Consumer<Outcome>> readers)
            throws IOException {
        ResultFile result = made.file();
        Runnable put = () -> {
            branch.put(made);
            outbox(branch).remove(made.key().digest());
        };
        if (unwritable.contains(BucketResults.class)) {
            result.close();
        } else if (result.size() > BucketResults.SMALL) {
            build.resources().background().start("goals", true, build.reporter(), reporter -> {
                try (result) {
                    stored(branch, put, readers.apply(reporter));
                }
            });
        } else {
            uploads.add(new Upload(branch, requireNonNull(link).start(put), result, readers.apply(build.reporter())));
        }
    }

    private void stored(ResultStore store, Runnable put, Consumer<Outcome> events) {
        writing(
                store,
                () -> {
                    put.run();
                    events.accept(new Outcome.Stored(store instanceof BucketResults));
                },
                events);
    }

    private void writing(ResultStore store, Runnable action, Consumer<Outcome> events) {
        try {
            if (!unwritable.contains(store.getClass())) {
                action.run();
            }
        } catch (CancelledException e) {
            throw e;
        } catch (RuntimeException e) {
            CacheException trouble = e instanceof CacheException known
                    ? known
                    : new CacheException("Cannot store a result: " + e + ".", e);
            giveUp(store, unwritable, trouble, " This build stores no more results there.", events);
        }
    }

    /** Waits for the uploads, writes the index, and ends the threads. */
    public void close(Consumer<Outcome> events) {
        try (BucketLink open = link) {
            build.resources().background().await("goals"::equals);
            uploads.forEach(
                    upload -> stored(upload.store, () -> requireNonNull(open).await(upload.end), upload.events));
            writtenBranch().ifPresent(branch -> writing(branch, branch::finish, events));
            if (grewLocally) {
                LocalResults.trim(request.store().home(), request.localSize());
            }
        } catch (IOException e) {
            build.reporter().debug("Cannot trim the local results: " + CacheException.reason(e));
        } finally {
            uploads.forEach(upload -> upload.file.close());
        }
    }
}
