package dev.gcscache.declared;

import dev.gcscache.entry.EntryAccess;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.machine.Reporter;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.text.CacheException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One cache of one module: its settings, its places, and what is known about it on this machine and in this build. */
record ModuleCache(
        CacheRequest request,
        Build build,
        Places places,
        EarlierGoals earlier,
        RecordFile record,
        Ownership ownership,
        Leftovers leftovers,
        Consumer<Outcome> events) {
    static ModuleCache open(CacheRequest request, Build build) {
        CacheSpec spec = request.cache();
        Places places =
                new Places(spec.directories(), spec.selection(), request.store().privatePaths(build), build);
        EarlierGoals earlier = new EarlierGoals(spec, request.store(), places, build.state());

        int threads = request.store().parallelism().threads();
        Ownership ownership = new Ownership(places, request.layout(), earlier.note(".own"), threads, build.reporter());
        return new ModuleCache(
                request,
                build,
                places,
                earlier,
                new RecordFile(
                        earlier.note(".record"), build.environment().platform(), spec.patterns(), build.reporter()),
                ownership,
                new Leftovers(
                        request.leftovers(),
                        places,
                        ownership,
                        new LocalRecord(earlier.note(".before"), 1),
                        threads,
                        build.reporter()),
                request.subject().readers(build));
    }

    /** For work in the background. */
    ModuleCache reportingTo(Reporter reporter) {
        Build aside = build.reportingTo(reporter);
        return new ModuleCache(
                request,
                aside,
                places,
                earlier,
                record,
                ownership,
                leftovers,
                request.subject().readers(aside));
    }

    CacheSpec spec() {
        return request.cache();
    }

    int threads() {
        return request.store().parallelism().threads();
    }

    InputWatch inputWatch() {
        return new InputWatch(this, new LocalRecord(earlier.note(".missed"), 1));
    }

    EntryAccess entry(String branch, Session session) {
        return new EntryAccess(
                session.store(), spec().on(branch), session.parallelism(), session.progress(), session.reporter());
    }

    boolean isOffline() {
        return request.store().isOffline(build);
    }

    boolean mayStore() {
        return !spec().readOnly() && !isOffline();
    }

    @Nullable
    Checksum checksum() {
        return request.inputs().compute(build, places.notInputs());
    }

    void report(Outcome event) {
        events.accept(event);
    }

    String shown(Path file) {
        return LocalPaths.relative(Places.real(places.module()), file);
    }

    /** Throws unless the build may go on. */
    void tolerate(CacheException trouble, Outcome.Consequence consequence) {
        report(request.tolerate(trouble, consequence));
    }

    /** For an action on local files. */
    <T> T inSession(String verb, Session.Action<T> action) {
        return Session.run(request.store(), build, verb + " " + spec().label(), action);
    }

    /** For an action on the entries, which an earlier goal of the build may still be storing. */
    <T> T inStore(String verb, Session.Action<T> action) {
        build.resources()
                .background()
                .await(entry -> spec().entries().stream()
                        .anyMatch(at -> entry.equals(request.store().address(at.metadata()))));
        String folder = request.store().location().url("");
        if (request.store().isDefault() && build.state().isFirst("default store " + folder)) {
            build.reporter().info("bucketUrl is not set, so the cache is the local folder " + folder);
        }
        return inSession(verb, action);
    }
}
