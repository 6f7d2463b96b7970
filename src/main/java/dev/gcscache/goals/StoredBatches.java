package dev.gcscache.goals;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.Stat;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.outputs.StagedOutputs;
import dev.gcscache.goals.results.BatchList;
import dev.gcscache.goals.results.Division;
import dev.gcscache.goals.results.NewBatch;
import dev.gcscache.goals.results.Refused;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.results.ResultStore;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.goals.selection.Batch;
import dev.gcscache.goals.selection.BatchStore;
import dev.gcscache.inputs.Input;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The batches of one execution's test classes in the stores of a build. Each is a result under a key of its own. */
final class StoredBatches implements BatchStore {

    private static final Input ID = new Input.Value("the batch");

    private final GoalSpec goal;
    private final GoalCache cache;
    private final Consumer<Outcome> events;
    private final GoalKey key;

    /** In a shard, what the ids of its own batch and of its siblings' start with. The job's number follows. */
    private final String siblings;

    private final Set<String> fetched = new HashSet<>();
    private List<String> agreed = List.of();

    StoredBatches(GoalSpec goal, GoalCache cache, Consumer<Outcome> events) {
        this.goal = goal;
        this.cache = cache;
        this.events = events;
        this.key = goal.keyOfParts();
        this.siblings = cache.shard()
                .map(shard -> cache.sources(goal) + "-" + shard.total() + "-")
                .orElse("");
    }

    @Override
    public String listName() {
        return LocalPaths.child(
                goal.survey().areas().buildDirectory(),
                ".test-classes-"
                        + Long.toHexString(Hashes.of(goal.items().goal().id())));
    }

    private Unit unit(String id) {
        return new Unit(goal.execution() + " batch " + id, key.with(Map.of(ID, Hashes.sha256(FileNames.encode(id)))));
    }

    /** All lists are asked for at once, and then all batches of one list. */
    @Override
    public Iterator<Found> fetch() {
        List<Supplier<Optional<Found>>> steps = new ArrayList<>();
        Map<ResultStore, Supplier<BatchList>> lists = new LinkedHashMap<>();
        cache.stores
                .toRead()
                .forEach(store -> cache.stores.reading(
                        store, () -> lists.put(store, store.batches(key.digest())) == null, false, events));
        lists.forEach((store, list) -> {
            for (String id :
                    cache.stores.reading(store, () -> expected(store, list.get()), List.<String>of(), events)) {
                steps.add(() -> cache.stores.reading(store, () -> fetch(store, id), Optional.empty(), events));
            }
        });
        return steps.stream()
                .map(Supplier::get)
                .filter(Optional::isPresent)
                .map(Optional::get)
                .iterator();
    }

    private List<String> expected(ResultStore store, BatchList list) {
        // What its siblings have stored by now must not change what a shard takes for its part.
        List<String> ids = list.ids().stream()
                .filter(id -> siblings.isEmpty()
                        || !id.startsWith(siblings)
                        || id.equals(ownId())
                        || !store.name().equals(cache.request.branches().get(0)))
                .toList();
        ids.stream().map(this::unit).forEach(unit -> store.expectBatches(unit.name(), List.of(unit.digest())));
        return ids;
    }

    private String ownId() {
        return siblings + cache.shard().map(Shard::number).orElse(Division.LAST_JOB);
    }

    private Optional<Found> fetch(ResultStore store, String id) {
        Unit unit = unit(id);
        try (ResultFile file = new ResultFile()) {
            if (store.fetch(unit.name(), unit.digest(), header -> check(header, store), file)) {
                FoundResult found = FoundResult.unpack(file, store.name(), goal, unit, threads());
                fetched.add(id);
                return Optional.of(new Found(id, found.header().job(), found.files()));
            }
        } catch (Refused outdated) {
            // Its classes run again.
        } catch (IOException | DamagedException e) {
            events.accept(new Outcome.Trouble(
                    "test classes from " + store.name() + " cannot be unpacked: " + CacheException.reason(e) + "."));
        }
        return Optional.empty();
    }

    private int threads() {
        return cache.request.store().parallelism().threads();
    }

    @Override
    public Optional<Batch> latest() {
        return cache.stores.toRead().stream()
                .flatMap(store -> cache
                        .stores
                        .reading(
                                store,
                                () -> store.latestBatch(goal.execution()).flatMap(digest -> read(store, digest)),
                                Optional.<Batch>empty(),
                                events)
                        .stream())
                .findFirst();
    }

    private Optional<Batch> read(ResultStore store, String digest) {
        try (ResultFile file = new ResultFile();
                StagedOutputs staged = StagedOutputs.open(goal.survey())) {
            if (store.fetch(goal.execution() + " batch", digest, header -> {}, file)) {
                FoundResult.stage(file, digest, goal, staged, threads());
                return Optional.of(Batch.of(staged.read(listName())));
            }
        } catch (IOException | DamagedException | Refused unfit) {
            // Its rule may have had other outputs. The shards do without its times.
        }
        return Optional.empty();
    }

    @Override
    public Division agree(Supplier<Division> proposal) {
        Division division = cache.stores.agree("shards-" + unit(siblings).digest(), proposal, events);
        agreed = division.parts().stream()
                .filter(part -> part.job() != Division.LAST_JOB)
                .map(part -> siblings + part.job())
                .toList();
        return division;
    }

    private void check(ResultHeader header, ResultStore store) {
        ResultSearch.checkStanding(header, store.name(), key, goal, cache, events);
    }

    @Override
    public Map<String, String> now(Collection<String> written) {
        return seenIn(goal.reading(written).key());
    }

    @Override
    public Map<String, String> shorten(Map<Input, String> hashes) {
        return seenIn(key.with(hashes));
    }

    private static Map<String, String> seenIn(GoalKey key) {
        Map<String, String> parts = new HashMap<>(key.shortParts());
        parts.keySet().removeIf(name -> !name.startsWith(Input.SEEN));
        return parts;
    }

    @Override
    public boolean put(byte[] list, SortedMap<String, Long> files, boolean isWhole, Set<String> useless)
            throws IOException {
        // A shard that is tried again keeps what it has stored.
        boolean isAgreed = !isWhole && agreed.contains(ownId()) && !fetched.contains(ownId());
        String id = isAgreed ? ownId() : UUID.randomUUID().toString();
        Path listFile = goal.survey().areas().path(listName());
        ResultFile file = new ResultFile();
        try {
            files.put(listName(), OutputAreas.stamp(Stat.of(Files.write(listFile, list))));
            ResultPacking packing = new ResultPacking(goal, cache.request, files);
            // A batch saves other time than that of its own run, so its cost is not weighed.
            WorkDone work = new WorkDone(Map.of(), false, Duration.ofDays(1), List.of());
            ResultHeader header = new ResultHeader(
                    unit(id).digest(),
                    Instant.now(),
                    work,
                    List.of(),
                    "",
                    goal.paths(),
                    packing.checkFiles(),
                    0,
                    cache.request.job());
            Optional<String> objection = packing.pack(header, cache.secrets().of(goal), file);
            if (objection.isPresent()) {
                file.close();
                events.accept(new Outcome.Note("its test classes are not stored, because " + objection.get()));
            } else {
                UnaryOperator<BatchList> change =
                        old -> old.with(isAgreed ? agreed : List.of(id), other -> isWhole || useless.contains(other));
                cache.stores.putBatch(
                        new NewBatch(goal.execution(), header.key(), file, key.digest(), change, isWhole, isAgreed),
                        events);
            }
            return objection.isEmpty();
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        } finally {
            Files.deleteIfExists(listFile);
        }
    }
}
