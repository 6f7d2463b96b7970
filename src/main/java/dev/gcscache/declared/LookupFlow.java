package dev.gcscache.declared;

import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Place;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Lookup;
import dev.gcscache.report.MissReason;
import dev.gcscache.report.MissWording;
import dev.gcscache.report.Outcome;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The first half of the flow: from a key to a hit, or to directories that are ready for the work. */
final class LookupFlow {
    private final ModuleCache cache;
    private final Consumer<ResultProperties> results;

    /** Whether this build has looked the cache up before. What has appeared since is then other goals', and stays. */
    private boolean again;

    LookupFlow(ModuleCache cache, Consumer<ResultProperties> results) {
        this.cache = cache;
        this.results = results;
    }

    KeyedLookup restore(Key own, Work work, VersionCriteria.Purpose purpose, OnMiss onMiss) {
        Stopwatch clock = Stopwatch.start();
        publishMiss(own);
        Key key;
        try {
            key = new Key(own.checksum(), own.work().withOtherFiles(otherFiles(own.checksum())));
        } catch (CacheException e) {
            Lookup.Miss miss = missAfter(e, work);
            conclude(miss, onMiss, clock);
            return new KeyedLookup(own, miss, false);
        }
        Lookup found = lookUp(key, work, purpose, onMiss, clock);
        cache.leftovers().accept();
        cache.inputWatch()
                .leave(purpose == VersionCriteria.Purpose.LOAD && found instanceof Lookup.Miss ? key.value() : null);
        // After trouble with the store, a second warning would say nothing new.
        boolean allowsStore = !(found instanceof Lookup.Miss miss && miss.isFor(MissReason.Plain.STORE_TROUBLE));
        if (found instanceof Lookup.Miss miss) {
            // A load does not know that any work follows.
            prepareForWork(key, miss, purpose == VersionCriteria.Purpose.SKIP_WORK && allowsStore && cache.mayStore());
        }
        if (!(found instanceof Lookup.Hit hit) || hit.how() == Lookup.How.RESTORED) {
            noteOwnFiles();
        }
        return new KeyedLookup(key, found, allowsStore);
    }

    /** Changes no file. */
    void ask(Key key, OnMiss onMiss) {
        publishMiss(key);
        lookUp(key, Work.UNKNOWN, VersionCriteria.Purpose.EXISTS, onMiss, Stopwatch.start());
    }

    void noteOwnFiles() {
        cache.ownership().noteOwnFiles(!again);
    }

    private Lookup lookUp(Key key, Work work, VersionCriteria.Purpose purpose, OnMiss onMiss, Stopwatch clock) {
        Lookup found = find(new VersionCriteria(cache, key, work, purpose));
        if (found instanceof Lookup.Hit hit) {
            results.accept(new ResultProperties(cache.spec().label(), true, hit.checksum(), hit.branch()));
            Duration spared =
                    purpose == VersionCriteria.Purpose.SKIP_WORK ? hit.work().took() : Duration.ZERO;
            cache.report(cache.request()
                    .subject()
                    .hit(hit, clock.elapsed(), spared, cache.build().baseDir()));
        } else if (found instanceof Lookup.Miss miss) {
            conclude(miss, onMiss, clock);
        }
        return found;
    }

    private Lookup find(VersionCriteria criteria) {
        RestoreMode mode =
                again ? RestoreMode.MERGE : cache.request().restoring().mode();
        try {
            return criteria.purpose() == VersionCriteria.Purpose.EXISTS
                    ? cache.inStore("look up", session -> new Loader(cache, criteria, session).exists())
                    : cache.inStore("restore", session -> new Loader(cache, criteria, session).load(mode));
        } catch (CacheException e) {
            return missAfter(e, criteria.work());
        }
    }

    private Lookup.Miss missAfter(CacheException trouble, Work work) {
        cache.tolerate(trouble, work.withoutCache());
        return Lookup.Miss.of(
                trouble instanceof StoreException ? MissReason.Plain.STORE_TROUBLE : MissReason.Plain.LOCAL_TROUBLE);
    }

    private void conclude(Lookup.Miss miss, OnMiss onMiss, Stopwatch clock) {
        Outcome.Level level = switch (onMiss) {
            case IGNORE -> Outcome.Level.INFO;
            case WARN -> Outcome.Level.WARN;
            case FAIL -> Outcome.Level.DEBUG;
        };
        cache.request().subject().miss(miss, clock.elapsed(), level).forEach(cache::report);
        if (onMiss == OnMiss.FAIL) {
            throw new CacheException(cache.spec().label() + ": "
                    + MissWording.of(miss, cache.request().subject())
                    + ". Store the entry first, or set onInexistantCache to warn or ignore.");
        }
    }

    /** So that later plugins find the properties set even if this goal fails. */
    private void publishMiss(Key key) {
        results.accept(new ResultProperties(cache.spec().label(), false, key.value(), null));
    }

    /** The fingerprint of what people and other goals have in the directories. */
    private String otherFiles(@Nullable Checksum checksum) {
        Optional<String> known = cache.earlier().earlierLookUp(checksum);
        again = known.isPresent();
        if (known.isPresent()) {
            cache.ownership().resume(checksum);
            return known.get();
        }
        String fingerprint = cache.inSession("check", session -> {
            Staging staging = session.staging();
            // A killed restore is undone even when this run has nothing to restore.
            for (Place place : cache.places().named(RestoreMode.MERGE)) {
                staging.recover(place.target().path());
                session.progress().begin("Checking " + place.target().path(), 0);
            }
            return cache.ownership()
                    .survey(
                            checksum,
                            cache.request().restoring().mode(),
                            cache.earlier()::isFilledByAnother,
                            cache.request().inputs().excluded(cache.build()),
                            staging.hasRolledBack());
        });
        cache.earlier().noteLookUp(checksum, fingerprint);
        return fingerprint;
    }

    private void prepareForWork(Key key, Lookup.Miss miss, boolean willStore) {
        try {
            if (!again && (cache.request().leftovers() == LeftoverPolicy.DELETE || (willStore && clearsUnasked()))) {
                cache.inSession(
                        "clear the leftovers of", session -> cache.leftovers().delete(key, session.staging()));
            }
        } catch (CacheException e) {
            cache.tolerate(e, Outcome.Consequence.LEFTOVERS_STAY);
        }
        cache.leftovers().note(key, miss.warmStart() != null);
        cache.inputWatch().begin(key);
    }

    /** Directories without a file stay, since the command may count on them. */
    private boolean clearsUnasked() {
        return cache.request().restoring().clearsToStore()
                && !cache.ownership().mayHideSources()
                && cache.inSession("check", session -> cache.ownership().hasOwnFiles());
    }
}
