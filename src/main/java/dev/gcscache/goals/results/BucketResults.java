package dev.gcscache.goals.results;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.LastUsed;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.session.BucketLink;
import dev.gcscache.store.ObjectStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A branch's results in the store: one object each, and an index that saves most of the requests for them. */
public final class BucketResults implements ResultStore {
    /** A result up to this size takes one request. */
    public static final int SMALL = 1 << 20;

    /** The most that may have been fetched ahead, and not yet used. */
    private static final long AHEAD = 32 << 20;

    private static final byte[] NOTHING = {};

    /** In front of an execution, for the item of the index that leads to its latest whole batch. */
    private static final String CLASSES = "classes ";

    private final BucketLink link;
    private final BranchObjects objects;
    private final String machine;
    private final Future<IndexUpdate.Read> index;
    private final IndexUpdate update;

    /** By the execution that may need it. */
    private final Map<String, List<Request>> ahead = new ConcurrentHashMap<>();

    /** By the execution, the result that has last been fetched for it. */
    private final Map<String, Fetched> fetched = new ConcurrentHashMap<>();

    /** By name, the notes on runs as a search has found them, from which a store can start. */
    private final Map<String, ObjectStore.Whole> notes = new ConcurrentHashMap<>();

    private record Request(String name, long size, Future<Optional<ObjectStore.Whole>> answer) {}

    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    private record Fetched(long size, byte[] tiny) {
        static Fetched of(ResultFile result) throws IOException {
            return new Fetched(result.size(), result.size() <= BranchIndex.TINY ? result.bytes() : NOTHING);
        }
    }

    /** Starts to read the index of the branch. */
    public BucketResults(BucketLink link, String app, String branch) {
        BranchObjects all = new BranchObjects(link, app, branch);
        this.link = link;
        this.objects = all;
        this.machine =
                link.build().environment().platform() + " " + Runtime.version().feature();
        this.index = link.start(store -> IndexUpdate.Read.of(all.standing(store, IndexUpdate.INDEX)));
        this.update = new IndexUpdate(all);
    }

    @Override
    public String name() {
        return objects.branch();
    }

    private BranchIndex index() {
        return link.await(index).index();
    }

    @Override
    public boolean lists(String execution, String digest) {
        return index().find(execution, digest).isPresent();
    }

    @Override
    public boolean isWorthAsking(String execution, String digest, boolean isSlow) {
        return link.await(index).digests().isWorthAsking(execution, digest, isSlow);
    }

    /** Starts to fetch the latest results of some modules. */
    public void fetchAhead(Set<String> modules) {
        long bytes = ahead.values().stream()
                .flatMap(List::stream)
                .mapToLong(Request::size)
                .sum();
        BranchIndex listed = index();
        for (String execution : listed.byExecution().keySet()) {
            if (modules.contains(execution.substring(0, Math.max(0, execution.indexOf(' '))))
                    && !fetched.containsKey(execution)) {
                BranchIndex.Item item = listed.of(execution, machine).get(0);
                if (!item.isHeld() && item.size() > 0 && item.size() <= SMALL && bytes < AHEAD) {
                    bytes += item.size();
                    ahead.put(execution, List.of(ask(item.digest(), item.size())));
                }
            }
        }
    }

    private Request ask(String name, long size) {
        int limit = Coordinates.isDigest(name) ? SMALL + 1 : BranchIndex.MAX_BYTES;
        return new Request(name, size, link.start(store -> objects.read(store, name, limit)));
    }

    @Override
    public void expect(String execution, List<String> digests) {
        if (link.await(index).exists()) {
            ahead.put(
                    execution,
                    digests.stream().map(name -> request(execution, name)).toList());
        }
    }

    @Override
    public void expectRuns(String execution, String digest) {
        expect(execution, List.of(RunNotes.nameOf(digest), digest));
    }

    private Request request(String execution, String name) {
        return ahead.getOrDefault(execution, List.of()).stream()
                .filter(early -> early.name.equals(name))
                .findFirst()
                .orElseGet(() -> ask(name, 0));
    }

    /** A branch without an index is not asked, unless it has been already. */
    private Optional<ObjectStore.Whole> read(String execution, String name) {
        boolean wasAsked = ahead.getOrDefault(execution, List.of()).stream().anyMatch(early -> early.name.equals(name));
        return wasAsked || link.await(index).exists() ? link.await(request(execution, name).answer) : Optional.empty();
    }

    @Override
    public boolean fetch(String execution, String digest, Consumer<ResultHeader> check, ResultFile into)
            throws IOException {
        ObjectStore.Whole found = index().find(execution, digest)
                .filter(BranchIndex.Item::isHeld)
                .map(item -> new ObjectStore.Whole(ByteBuffer.wrap(item.held()), ObjectStore.ABSENT, null))
                .or(() -> read(execution, digest))
                .orElse(null);
        if (found == null) {
            return false;
        }
        link.await(index).digests().noteFound(execution, digest);
        byte[] start = found.content().array();
        ResultHeader header = ResultHeader.read(new ByteArrayInputStream(start), digest);
        check.accept(header);
        if (start.length <= SMALL) {
            into.hold(start);
        } else if (!objects.download(digest, found, header, into)) {
            return false;
        }
        ahead.remove(execution);
        fetched.put(execution, Fetched.of(into));
        return true;
    }

    @Override
    public RunHistory history(String execution) {
        return own(execution).map(item -> RunHistory.read(item.note())).orElse(RunHistory.NONE);
    }

    private Optional<BranchIndex.Item> own(String execution) {
        return index().of(execution, machine).stream()
                .filter(item -> item.machine().equals(machine))
                .findFirst();
    }

    @Override
    public List<RunHistory> ofOtherMachines(String execution) {
        return index().of(execution, machine).stream()
                .filter(item -> !item.machine().equals(machine))
                .map(item -> RunHistory.read(item.note()))
                .toList();
    }

    @Override
    public Stream<Set<String>> listedRuns(String execution, String digest) {
        return index().of(execution, machine).stream().map(item -> item.parts().keySet());
    }

    @Override
    public Stream<Set<String>> otherRuns(String execution, String digest) {
        String name = RunNotes.nameOf(digest);
        ObjectStore.Whole note = read(execution, name).orElse(BranchObjects.NONE);
        notes.put(name, note);
        return Stream.concat(RunNotes.read(note.content().array()).stream(), index().runs(digest));
    }

    @Override
    public void put(NewResult result) {
        GoalKey key = result.key();
        link.now(store -> {
            objects.put(store, key.digest(), result.file(), result.replaces());
            for (String name : RunNotes.nameOf(key).stream().toList()) {
                note(store, name, key);
            }
            update.list(
                    item(result.execution(), key, Fetched.of(result.file()), result.sources()), key, result.replaces());
            return true;
        });
    }

    /**
     * A note on runs is the only sure way to its results, so it is written at once, in case the build is killed. Nobody reads a branch
     * that has no index, so there the index can carry a tiny one.
     */
    private void note(ObjectStore store, String name, GoalKey key) throws IOException {
        ObjectStore.Whole seen = notes.remove(name);
        if (link.await(index).exists()
                ? holdsNoteOn(key)
                : RunNotes.with(NOTHING, key.reads()).length <= BranchIndex.TINY) {
            update.hold(key);
        } else if (!objects.rewrite(
                store,
                name,
                seen != null ? seen : objects.standing(store, name),
                true,
                old -> RunNotes.with(old, key.reads()))) {
            update.touch(name);
        }
    }

    @Override
    public Supplier<BatchList> batches(String digest) {
        Request request = ask(BatchList.nameOf(digest), 0);
        return () -> link.await(request.answer)
                .map(list -> BatchList.read(list.content().array()))
                .orElse(BatchList.NONE);
    }

    /** A branch may have batches and no index. */
    @Override
    public void expectBatches(String execution, List<String> digests) {
        ahead.put(execution, digests.stream().map(name -> ask(name, 0)).toList());
    }

    @Override
    public void putBatch(NewBatch batch) {
        link.now(store -> {
            objects.put(store, batch.digest(), batch.file(), batch.replaces());
            return objects.rewrite(
                    store,
                    BatchList.nameOf(batch.key()),
                    old -> batch.change().apply(BatchList.read(old)).toBytes());
        });
        if (batch.isWhole()) {
            update.list(
                    new BranchIndex.Item(
                            CLASSES + batch.execution(), machine, batch.digest(), 0, Instant.now(), NOTHING, NOTHING),
                    false);
        }
    }

    @Override
    public Optional<String> latestBatch(String execution) {
        return index().of(CLASSES + execution, machine).stream().findFirst().map(BranchIndex.Item::digest);
    }

    /** The division that stands under the name. Of the shards that find none, the first to write its own decides for all. */
    Division agree(String name, Supplier<Division> proposal) {
        ObjectStore.Whole seen = link.await(link.start(store -> objects.standing(store, name)));
        return Division.read(seen.content().array()).orElseGet(() -> {
            AtomicReference<Division> agreed = new AtomicReference<>(proposal.get());
            link.await(link.start(store -> objects.rewrite(store, name, seen, true, old -> {
                Optional<Division> standing = Division.read(old);
                standing.ifPresent(agreed::set);
                return standing.isPresent() ? old : requireNonNull(agreed.get()).toBytes();
            })));
            return requireNonNull(agreed.get());
        });
    }

    /** Throws unless the build may write. The store judges that before it finds that the object is there. */
    void checkWritable(Shard shard) {
        ResultFile empty = new ResultFile();
        empty.hold(NOTHING);
        link.await(link.start(store -> {
            objects.put(store, "shard-" + shard.number(), empty, false);
            return true;
        }));
    }

    private boolean holdsNoteOn(GoalKey key) {
        return index().runs(key.with(Map.of()).digest()).anyMatch(key.reads()::equals);
    }

    private BranchIndex.Item item(String execution, GoalKey key, Fetched result, String sources) {
        return new BranchIndex.Item(
                execution,
                machine,
                key.digest(),
                result.size,
                Instant.now(),
                history(execution).with(key.shortParts(), sources).toBytes(),
                result.tiny);
    }

    /** A result that the index holds lives as long as the index does, so its own object is left alone. */
    @Override
    public void noteUse(String execution, GoalKey key) {
        String digest = key.digest();
        if (own(execution)
                .filter(item -> item.digest().equals(digest)
                        && !LastUsed.isDue(item.used())
                        && !RunHistory.awaitsHit(item.note()))
                .isPresent()) {
            return;
        }
        Optional<BranchIndex.Item> listed = index().find(execution, digest);
        boolean isHeld = listed.filter(BranchIndex.Item::isHeld).isPresent();
        if (!isHeld) {
            update.touch(digest);
        }
        if (holdsNoteOn(key)) {
            update.hold(key);
        } else if (!isHeld) {
            RunNotes.nameOf(key).ifPresent(update::touch);
        }
        Fetched unknown = new Fetched(listed.map(BranchIndex.Item::size).orElse(0L), NOTHING);
        update.list(item(execution, key, fetched.getOrDefault(execution, unknown), ""), key, false);
    }

    /** The results of this key, which has no reads yet, are void if they were made up to then. */
    public Optional<Instant> withdrawn(String digest) {
        return index().withdrawn(digest);
    }

    /** At once, since CI may kill a job that fails. The objects go too, since an index can be lost. */
    public void withdraw(String execution, GoalKey key, Instant upTo) {
        String digest = key.with(Map.of()).digest();
        link.await(link.start(store -> {
            objects.rewrite(
                    store, IndexUpdate.INDEX, old -> BranchIndex.read(old).withdrawing(execution, digest, upTo));
            objects.delete(store, key.digest());
            objects.delete(store, RunNotes.nameOf(digest));
            return true;
        }));
    }

    /** Call when the results have been put. */
    public void finish() {
        update.write(index);
    }
}
