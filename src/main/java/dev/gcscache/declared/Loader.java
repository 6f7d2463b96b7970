package dev.gcscache.declared;

import dev.gcscache.entry.LastUsed;
import dev.gcscache.entry.Version;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.report.Lookup;
import dev.gcscache.report.MissReason;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the best version and restores it, unless the directories are up to date or the goal only asks. */
record Loader(ModuleCache cache, VersionCriteria criteria, Session session) {
    Lookup exists() throws IOException {
        if (cache.isOffline()) {
            return Lookup.Miss.of(MissReason.Plain.OFFLINE);
        }
        List<VersionSearch> searches = new ArrayList<>();
        for (String branch : cache.spec().branches()) {
            VersionSearch search = VersionSearch.start(branch, cache, criteria, session);
            searches.add(search);
            Version version = search.next().map(Match::version).orElse(null);
            if (version != null) {
                return new Lookup.Hit(
                        Lookup.How.FOUND, branch, version.checksum(), version.work(), version.totals(), null);
            }
        }
        return new Lookup.Miss(reasons(searches), null);
    }

    Lookup load(RestoreMode mode) throws IOException {
        UpToDateRecord record = cache.record().read().orElse(null);
        Lookup found = restoreBest(new LocalState(cache, record, mode, session));
        if (found instanceof Lookup.Hit hit) {
            Optional<MissReason> objection = criteria.work().objectionOnceRestored(hit.work());
            if (objection.isPresent()) {
                return new Lookup.Miss(Map.of(hit.branch(), objection.get()), null);
            }
        }
        return found;
    }

    private Lookup restoreBest(LocalState local) throws IOException {
        UpToDateRecord current = local.current(criteria).orElse(null);
        if (current != null && criteria.key().checksum() != null) {
            return current.asHit();
        } else if (cache.isOffline()) {
            return Lookup.Miss.of(MissReason.Plain.OFFLINE);
        }
        Restorer restorer = new Restorer(cache, criteria, local, session);
        List<VersionSearch> searches = new ArrayList<>();
        for (String branch : cache.spec().branches()) {
            if (current != null && current.branch().equals(branch) && stands(current)) {
                return current.asHit();
            }
            VersionSearch search = VersionSearch.start(branch, cache, criteria, session);
            searches.add(search);
            Optional<Lookup.Hit> hit = restore(search, restorer);
            if (hit.isPresent()) {
                return hit.get();
            }
        }
        return warmStart(searches, restorer);
    }

    private Lookup.Miss warmStart(List<VersionSearch> searches, Restorer restorer) throws IOException {
        Map<String, MissReason> reasons = reasons(searches);
        for (VersionSearch search : searches) {
            Optional<Lookup.Hit> warm = cache.request().restoring().stale() && search.turnToStale()
                    ? restore(search, restorer)
                    : Optional.empty();
            if (warm.isPresent()) {
                return new Lookup.Miss(reasons, warm.get());
            }
        }
        return new Lookup.Miss(reasons(searches), null);
    }

    /** A version may turn out damaged, or be replaced while it is read. The search then goes on. */
    private Optional<Lookup.Hit> restore(VersionSearch search, Restorer restorer) throws IOException {
        for (Optional<Match> match = search.next(); match.isPresent(); match = search.next()) {
            try {
                Lookup.Hit hit = restorer.restore(match.get(), search.isStale());
                if (!search.isStale() && !cache.spec().readOnly()) {
                    noteUse(match.get());
                }
                return Optional.of(hit);
            } catch (UnexaminedVersion.OtherPlatformException e) {
                search.passOver(new MissReason.OtherPlatform(e.platform));
            } catch (DamagedException | StoreException e) {
                search.reject(e);
            }
        }
        return Optional.empty();
    }

    private static Map<String, MissReason> reasons(List<VersionSearch> searches) {
        Map<String, MissReason> reasons = new LinkedHashMap<>();
        searches.forEach(search -> reasons.put(search.branch(), search.reason()));
        return reasons;
    }

    private boolean stands(UpToDateRecord current) {
        // Once a day the metadata is read in full, or an entry that is always up to date would look idle.
        if (current.generation() == ObjectStore.ABSENT
                || LastUsed.isDue(cache.record().written())) {
            return false;
        }
        String metadata = cache.spec().on(current.branch()).metadata();
        return StoreException.tolerating(
                () -> session.store().stands(metadata, current.generation()), false, StoreException.Kind.HIDDEN);
    }

    private void noteUse(Match match) {
        LastUsed.note(
                session.store(),
                match.entry(),
                match.version(),
                match.unlistedArchives(),
                cache.request().store().gcs().predefinedAcl(),
                session.reporter());
    }
}
