package dev.gcscache.repository;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.machine.Tasks;
import dev.gcscache.report.Outcome;
import dev.gcscache.report.RepositorySubject;
import dev.gcscache.report.TimedGoal;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The local Maven repository's cache for the length of a build: restored at its start, and stored at its end. */
public final class RepositoryCache {
    /** How often an entry is read again because another build has merged its layers in the middle of a restore. */
    private static final int READS = 5;

    private final RepositoryRequest request;
    private final LocalRepository repository;
    private final PluginFiles pluginFiles;
    private final Build build;
    private final RepositorySubject subject;
    private final TimedGoal timed;
    private final Consumer<Outcome> events;
    private final Set<StoredFile> lost = new HashSet<>();
    private final Queue<StoredFile> restored = new ConcurrentLinkedQueue<>();

    /** As the restore read them. Empty if it did not get that far. */
    private final List<Manifest> manifests = new ArrayList<>();

    public RepositoryCache(RepositoryRequest request, LocalRepository repository, Build build) {
        this.request = request;
        this.repository = repository;
        this.pluginFiles = new PluginFiles(request.includes(), repository);
        // The token by which a CI service vouches for the job may be dead when the build ends, while the access
        // token that it bought is still good. The goals' resources cannot keep that, since they are closed first.
        this.build = build.with(build.state(), BuildResources.lasting(), build.reporter());
        this.subject = new RepositorySubject(request.store().location(), request.entries());
        this.timed = subject.timed();
        this.events = subject.readers(build).andThen(timed);
    }

    /** Its row in the report. */
    public TimedGoal timed() {
        return timed;
    }

    public void restore() {
        Stopwatch clock = Stopwatch.start();
        attempt(true, session -> restore(session, clock));
        timed.end(false);
    }

    private Outcome restore(Session session, Stopwatch clock) throws IOException {
        List<Manifest> found = readAll(session);
        LayerDownload download = new LayerDownload(repository, request.selection(), session, restored);
        for (int i = 0; i < found.size(); i++) {
            found.set(i, restore(found.get(i), download, session));
        }
        pluginFiles.noteExisting();
        manifests.addAll(found);
        found.stream()
                .filter(manifest -> !manifest.problem().isEmpty())
                .forEach(manifest ->
                        events.accept(new Outcome.Trouble(manifest.problem() + "; see " + subject.url(manifest.at()))));
        List<Coordinates> sources = found.stream()
                .filter(manifest -> !manifest.files().isEmpty())
                .map(Manifest::at)
                .toList();
        return subject.restored(sources, StoredFile.totals(restored), lost.size(), clock.elapsed());
    }

    private List<Manifest> readAll(Session session) throws IOException {
        ObjectStore store = session.store();
        List<Manifest> found = new ArrayList<>();
        try (Tasks tasks = new Tasks("read", session.parallelism().requests())) {
            for (Future<Manifest> manifest : request.entries().stream()
                    .map(at -> tasks.submit(() -> Manifest.read(store, at)))
                    .toList()) {
                found.add(Tasks.await(manifest));
            }
        }
        return found;
    }

    /** Returns the generation that it has used. */
    private Manifest restore(Manifest first, LayerDownload download, Session session) throws IOException {
        Manifest manifest = first;
        for (int read = 1; ; read++) {
            Set<StoredFile> missed = download.addMissing(manifest);
            Manifest next =
                    missed.isEmpty() || read == READS ? manifest : Manifest.read(session.store(), manifest.at());
            if (next.generation() == manifest.generation()) {
                missed.forEach(file -> lost.add(file.unused()));
                return manifest;
            }
            manifest = next;
        }
    }

    /**
     * After trouble with the restore, a second warning would say nothing new.
     *
     * @param succeeded whether the build has; otherwise a plugin may have left half a file
     */
    public void store(Collection<UsedFile> used, boolean succeeded) {
        if (manifests.isEmpty()) {
            return;
        }
        Stopwatch clock = Stopwatch.start();
        if (request.writing() == RepositoryRequest.Writing.ON) {
            attempt(false, session -> store(succeeded ? withPluginFiles(used) : used, session, clock));
        } else {
            events.accept(Outcome.notStored(
                    request.writing() == RepositoryRequest.Writing.READ_ONLY
                            ? "readOnly is set"
                            : "this is no CI build. Set gcs-cache.repository.readOnly to false to store from here"));
        }
    }

    private Collection<UsedFile> withPluginFiles(Collection<UsedFile> resolved) throws IOException {
        Map<String, UsedFile> written = new HashMap<>();
        pluginFiles.written().forEach(file -> written.put(file.file().path(), file));
        resolved.forEach(file -> written.remove(file.file().path()));
        return Stream.concat(resolved.stream(), written.values().stream()).toList();
    }

    private Outcome store(Collection<UsedFile> used, Session session, Stopwatch clock) throws IOException {
        Manifest own = manifests.get(0);
        RepositoryChanges changes = changesTo(own, used);
        if (changes.changesAnything()) {
            // Other builds may have stored the same while this one ran.
            Manifest latest = Manifest.read(session.store(), own.at());
            changes = latest.generation() == own.generation() ? changes : changesTo(latest, used);
            own = latest;
        }
        if (!changes.broken().isEmpty()) {
            events.accept(subject.broken(List.copyOf(changes.broken())));
        }
        if (!changes.changesAnything()) {
            return new Outcome.Note("nothing new to store, checked in " + Format.time(clock.elapsed()));
        }
        LayerUpload.Result result = new LayerUpload(changes, own, session).run();
        return subject.stored(result.added(), result.dropped(), result.merged(), clock.elapsed());
    }

    private RepositoryChanges changesTo(Manifest own, Collection<UsedFile> used) throws IOException {
        return new RepositoryChanges(request, repository, own, restored, lost)
                .add(used, manifests.subList(1, manifests.size()));
    }

    private void attempt(boolean restores, Session.Action<Outcome> action) {
        try {
            events.accept(Session.run(
                    request.store(), build, (restores ? "restore" : "store") + " the Maven repository", action));
        } catch (CacheException e) {
            if (request.failOnError() || e instanceof ConfigException) {
                throw e;
            }
            events.accept(new Outcome.Trouble(
                    String.valueOf(e.getMessage()),
                    restores ? Outcome.Consequence.BUILD_GOES_ON : Outcome.Consequence.NOT_STORED));
        } finally {
            // Ends the connections, since Maven may never tell of the build's end. The sign-in stays.
            build.resources().close();
        }
    }
}
