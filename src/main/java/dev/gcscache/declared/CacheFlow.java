package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Build;
import dev.gcscache.store.Location;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the cache goals do with one cache of one module: make the key, look it up, and work and store after a miss. */
public final class CacheFlow {
    private final ModuleCache cache;
    private final LookupFlow lookups;
    private final StoreFlow stores;
    private final Consumer<ResultProperties> results;

    private CacheFlow(ModuleCache cache, Consumer<ResultProperties> results) {
        this.cache = cache;
        this.lookups = new LookupFlow(cache, results);
        this.stores = new StoreFlow(cache);
        this.results = results;
    }

    /** {@code results} hears the outcome even if the goal then fails. */
    public static CacheFlow open(CacheRequest request, Build build, Consumer<ResultProperties> results) {
        return new CacheFlow(ModuleCache.open(request, build), results);
    }

    /** A failure of {@code action} is thrown, and fails the build. */
    public void cached(Work work, Runnable action) {
        KeyedLookup lookup = restore(work);
        if (!lookup.isHit()) {
            Duration took = run(action);
            store(lookup, work, took, List.of());
        }
    }

    /** Restores the work's result or, after a miss, makes the directories ready for the work. */
    public KeyedLookup restore(Work work) {
        Checksum checksum = checksum();
        WorkKey parts = cache.spec()
                .keyOf(work, cache.build())
                .with(cache.request().inputs().partsBeyond(checksum));
        return lookups.restore(new Key(checksum, parts), work, VersionCriteria.Purpose.SKIP_WORK, OnMiss.IGNORE);
    }

    /** Runs the work or a step of it, and returns how long that took. What it adds to the directories is the cache's own. */
    public Duration run(Runnable action) {
        Stopwatch clock = Stopwatch.start();
        try {
            action.run();
            return clock.elapsed();
        } finally {
            lookups.noteOwnFiles();
        }
    }

    /** Stores the work's result. */
    public void store(KeyedLookup miss, Work work, Duration took, List<Effect> effects) {
        if (miss.allowsStore()) {
            stores.store(miss.key(), work, took, effects);
        }
    }

    /** Keeps the checksum that a load of this build looked up, since the work between the two may rewrite its inputs. */
    public void store() {
        Key key = new Key(cache.earlier().checksum(cache.request().inputs()).orElseGet(cache::checksum), WorkKey.NONE);
        results.accept(new ResultProperties(cache.spec().label(), null, key.value(), null));
        Optional<String> other = cache.earlier().otherWriter(key);
        if (other.isPresent()) {
            report(Outcome.cannotStore("the module in " + other.get() + " writes "
                    + cache.request().subject().ownUrl()
                    + " too, from other directories, so each could get the other's files. Give each module its own"
                    + " cacheName or app"));
        } else if (cache.earlier().hadHit(key)) {
            report(Outcome.notStored("this build had a hit"));
        } else {
            stores.storeAlone(key.checksum());
        }
        cache.inputWatch().leave(null);
    }

    public void load() {
        Key key = new Key(checksum(), WorkKey.NONE);
        KeyedLookup lookup = lookups.restore(
                key, Work.UNKNOWN, VersionCriteria.Purpose.LOAD, cache.request().onMiss());
        cache.earlier().noteLoad(key, lookup.isHit());
    }

    public void exists() {
        lookups.ask(
                new Key(checksum(), WorkKey.of(Map.of(), Set.of(WorkKey.OTHER_FILES), Map.of())),
                cache.request().onMiss());
    }

    /** Starts what this goal will need of a bucket. Directories with a record are likely to be up to date, and to need nothing. */
    public void readAhead(boolean loads) {
        CacheRequest request = cache.request();
        if (request.store().location() instanceof Location.Bucket
                && !cache.isOffline()
                && !Files.exists(cache.record().file())) {
            boolean reads = loads && !request.inputs().isEmpty() && request.onMiss() != OnMiss.FAIL;
            cache.build()
                    .resources()
                    .readAhead()
                    .start(request.store(), reads ? request.cache().entries() : List.of(), cache.build());
        }
    }

    public Places places() {
        return cache.places();
    }

    public void report(Outcome event) {
        cache.report(event);
    }

    private @Nullable Checksum checksum() {
        Checksum checksum = cache.checksum();
        cache.earlier().noteChecksum(cache.request().inputs(), checksum);
        return checksum;
    }
}
