package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.ChangedException;
import dev.gcscache.inputs.Key;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import java.io.IOException;

/** Lists the directories at once, and packs and uploads them while the build goes on. */
record BackgroundStore(ModuleCache cache, Storer storer) {
    private static final long LARGE = 8 << 20;

    /** Returns false where the store has to happen at once. */
    boolean start(Key key, WorkDone done) throws IOException {
        CacheRequest request = cache.request();
        Build build = cache.build();
        // An uncompressed store changes the entry in place, so it could not give up without a loss.
        if (!request.storing().inBackground()
                || !build.resources().isLasting()
                || request.storing().compression() == Compression.NONE) {
            return false;
        }
        Storer.Trees trees = storer.list(key, done);
        if (!trees.allowReadingLater()) {
            trees.close();
            return false;
        }
        cache.report(new Outcome.Note("storing " + trees.totals() + " in the background"));
        build.resources()
                .background()
                .start(
                        request.store().address(request.cache().own().metadata()),
                        trees.totals().bytes() > LARGE,
                        build.reporter(),
                        reporter -> publish(trees, cache.reportingTo(reporter)));
        return true;
    }

    private void publish(Storer.Trees trees, ModuleCache aside) {
        Stopwatch clock = Stopwatch.start();
        try (trees) {
            aside.inSession("store", session -> {
                new Storer(aside, storer.places(), storer.work(), session).publish(trees, clock);
                return true;
            });
        } catch (ChangedException e) {
            tolerate(
                    "A later step changed " + e.file()
                            + " before it was read. Set storeInBackground to false, or leave the file out with excludes.",
                    aside);
        } catch (CacheException e) {
            tolerate(String.valueOf(e.getMessage()), aside);
        } catch (IOException e) {
            aside.build().reporter().debug("Cannot remove a listing: " + CacheException.reason(e));
        }
    }

    private static void tolerate(String trouble, ModuleCache aside) {
        if (aside.request().failOnError()) {
            throw new CacheException(aside.spec().label() + ": " + trouble);
        }
        aside.report(new Outcome.Trouble(trouble, Outcome.Consequence.NOT_STORED));
    }
}
