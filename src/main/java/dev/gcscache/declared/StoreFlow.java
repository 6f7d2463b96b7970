package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.ReplayCheck;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.MissWording;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Session;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The second half of the flow: decides whether the directories may become a version, and has them stored. */
record StoreFlow(ModuleCache cache) {
    private static final String GENERATED =
            ". If they are generated, run load-fs before the work, or set leftovers to keep";

    /** For a goal that only stores. A load may have gone before, in this build or an earlier one. */
    void storeAlone(@Nullable Checksum checksum) {
        Ownership ownership = cache.ownership();
        Optional<String> otherFiles = ownership.resume(checksum);
        // Between two builds, people may have added files.
        if (otherFiles.isPresent() && cache.earlier().earlierLookUp(checksum).isPresent()) {
            ownership.noteOwnFiles(true);
        } else if (otherFiles.isEmpty() && cache.mayStore() && cache.request().leftovers() != LeftoverPolicy.KEEP) {
            otherFiles = Optional.of(cache.inSession(
                    "list",
                    session ->
                            ownership.surveyAfterWork(cache.request().inputs().excluded(cache.build()))));
            Optional<String> source = ownership
                    .fileOfOthers()
                    .map(file -> " sources that no build is known to have made, such as "
                            + Text.quote(cache.shown(file)) + GENERATED);
            if (source.isPresent()
                    && cache.inSession(
                            "list", session -> holdsNoFile(ownership.parts().storedParts()))) {
                cache.report(Outcome.cannotStore("directories holds only" + source.get()));
                return;
            }
            source.ifPresent(words -> cache.report(new Outcome.Note("leaving out the" + words + ".")));
        }
        store(
                new Key(checksum, WorkKey.NONE.withOtherFiles(otherFiles.orElse(""))),
                Work.UNKNOWN,
                Duration.ZERO,
                List.of());
    }

    private static boolean holdsNoFile(List<Place> parts) throws IOException {
        for (Place part : parts) {
            if (!Files.exists(part.target().path()) || part.target().summary(1).files() > 0) {
                return false;
            }
        }
        return true;
    }

    void store(Key key, Work work, Duration took, List<Effect> effects) {
        WorkDone done =
                new WorkDone(key.work().hashesFor(effects), false, took.truncatedTo(ChronoUnit.MILLIS), effects);
        Optional<Objection> objection = new ReplayCheck(cache.places()::caches).objection(effects);
        Optional<Path> deleted = cache.ownership().parts().deletedByWork();
        boolean repeatable = objection.isEmpty() && deleted.isEmpty();
        if (!cache.mayStore()) {
            cache.report(Outcome.notStored(cache.spec().readOnly() ? "readOnly is set" : "Maven is offline"));
            if (repeatable && key.checksum() != null) {
                recordUnstored(key, work, done);
            }
        } else if (!repeatable) {
            objection.map(StoreFlow::notReplayable).ifPresent(cache::report);
            deleted.ifPresent(
                    file -> cache.report(Outcome.cannotStore("the work deleted " + Text.quote(cache.shown(file))
                            + ", which it is not known to have made, and a hit would leave it. If that happens in every"
                            + " build, give the work a directory of its own")));
        } else {
            Stopwatch clock = Stopwatch.start();
            try {
                cache.inStore("store", session -> publish(key, work, done, session, clock));
            } catch (CacheException e) {
                cache.tolerate(e, Outcome.Consequence.NOT_STORED);
            }
        }
    }

    /** Returns whether it has stored, or begun to. */
    private boolean publish(Key key, Work work, WorkDone done, Session session, Stopwatch clock) throws IOException {
        Storer storer = new Storer(cache, cache.ownership().parts().storedParts(), work, session);
        storer.check();
        session.bucket().warmUp();
        Optional<List<InputChange>> changes = cache.inputWatch().changes(key);
        if (changes.isPresent()) {
            cache.report(
                    Outcome.cannotStore("an input changed while the work ran" + MissWording.inBrackets(changes.get())
                            + ". If the work writes it in every run, leave it out with checksumExcludes"));
            return false;
        }
        Leftovers.Untouched untouched = cache.leftovers().find(key).orElse(null);
        if (untouched != null && !untouched.wanted()) {
            // They may be dead, or a part of the result that the work found current. Neither a version with them nor
            // one without is sure.
            cache.report(Outcome.cannotStore(words(untouched)));
            return false;
        }
        WorkDone stored = done.withLeftovers(untouched != null);
        if (!new BackgroundStore(cache, storer).start(key, stored)) {
            storer.store(key, stored, clock);
        }
        return true;
    }

    static Outcome notReplayable(Objection objection) {
        return new Outcome.Trouble(
                "not stored, because " + objection.step() + " " + objection.cause() + ". " + objection.remedy());
    }

    private String words(Leftovers.Untouched untouched) {
        return "the work did not touch " + Format.count(untouched.count(), "file")
                + " that an earlier build may have left ("
                + Format.some(untouched.first().stream().map(cache::shown).toList(), untouched.count()) + "). "
                + (untouched.deletable()
                        ? "Set leftovers to delete if the work makes all of them anew, or"
                        : "Delete them, and list what the work makes in directories so that leftovers=delete can; or set leftovers")
                + " to keep if they belong. Leave hand-written files out with excludes";
    }

    /** So that the next build here need not repeat the work. */
    private void recordUnstored(Key key, Work work, WorkDone done) {
        try {
            cache.inSession("note the result of", session -> {
                if (cache.inputWatch().changes(key).isEmpty()) {
                    boolean untouched = cache.leftovers().find(key).isPresent();
                    new Storer(cache, cache.ownership().parts().storedParts(), work, session)
                            .recordUnstored(key, done.withLeftovers(untouched));
                }
                return true;
            });
        } catch (CacheException e) {
            cache.build().reporter().debug(String.valueOf(e.getMessage()));
        }
    }
}
