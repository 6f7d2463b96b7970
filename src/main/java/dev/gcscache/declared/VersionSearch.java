package dev.gcscache.declared;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Content;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Version;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Places;
import dev.gcscache.report.MissReason;
import dev.gcscache.session.ReadAhead;
import dev.gcscache.session.Session;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the version of one branch that would do, or the reason why none would. It restores nothing. */
final class VersionSearch {
    /** How often the branch is read again when its version is replaced in the middle of a load. */
    private static final int READS = 20;

    private final String branch;
    private final ModuleCache cache;
    private final VersionCriteria criteria;
    private final Session session;

    /** Null once there is nothing more to find. */
    private @Nullable StoredEntry standing;

    /** Versions whose files have shown that they will not do. */
    private final Set<Version> unfit = new HashSet<>();

    private @Nullable Version offered;
    private MissReason reason = MissReason.Plain.NO_ENTRY;
    private int reads;
    private boolean hasOtherVersions;
    private boolean stale;

    private VersionSearch(String branch, ModuleCache cache, VersionCriteria criteria, Session session) {
        this.branch = branch;
        this.cache = cache;
        this.criteria = criteria;
        this.session = session;
    }

    /** Reads the branch's metadata. */
    static VersionSearch start(String branch, ModuleCache cache, VersionCriteria criteria, Session session)
            throws IOException {
        VersionSearch search = new VersionSearch(branch, cache, criteria, session);
        Optional<ReadAhead.Seen> early = criteria.toleratesDelay() ? search.readAhead() : Optional.empty();
        early.ifPresentOrElse(seen -> search.take(seen.entry()), search::read);
        return search;
    }

    String branch() {
        return branch;
    }

    /** Why {@link #next} found nothing. */
    MissReason reason() {
        return reason;
    }

    /** From here on, looks for the latest version, whatever its checksum and its work. False if there can be none. */
    boolean turnToStale() {
        stale = hasOtherVersions;
        if (stale) {
            reads = 0;
            read();
        }
        return stale;
    }

    boolean isStale() {
        return stale;
    }

    /** The best version of the entry as it was last read. */
    Optional<Match> next() throws IOException {
        for (StoredEntry entry = standing; entry != null; entry = standing) {
            Version version = choose(entry).orElse(null);
            if (version == null) {
                return Optional.empty();
            }
            offered = version;
            try {
                Optional<Match> match = match(entry, version);
                if (match.isPresent() || !version.isForeign() || entry.stillStands(session.store())) {
                    return match;
                }
            } catch (DamagedException | StoreException e) {
                reject(e);
                continue;
            }
            readAgain(null);
        }
        return Optional.empty();
    }

    /** The latest match could not be had. Throws the failure unless that is the version's own fault. */
    void reject(CacheException failure) {
        if (failure instanceof StoreException e
                && !e.is(StoreException.Kind.CONFLICT)
                && !e.is(StoreException.Kind.HIDDEN)) {
            throw e;
        }
        readAgain(failure instanceof DamagedException damage ? damage : null);
    }

    /** The latest match is whole, but of no use here. */
    void passOver(MissReason why) {
        unfit.add(requireNonNull(offered));
        reason = why;
    }

    private void readAgain(@Nullable DamagedException damage) {
        long generation = requireNonNull(standing).generation();
        read();
        StoredEntry now = standing;
        if (now != null && now.generation() == generation && (damage != null || reads > 0)) {
            end(whyUnavailable(now, requireNonNull(offered), damage));
        } else if (now != null && ++reads == READS) {
            end(MissReason.Plain.KEEPS_CHANGING);
        }
    }

    /** A version is written once, so a hit among those that were listed earlier is as good as any. A miss must be recent. */
    private Optional<ReadAhead.Seen> readAhead() throws IOException {
        session.bucket().warmUp();
        return session.readAhead()
                .entry(cache.spec().on(branch))
                .filter(seen -> seen.isFresh()
                        || seen.entry().stream()
                                .flatMap(entry -> criteria.candidates(entry.versions()).stream())
                                .anyMatch(version -> !version.isInPlace() && criteria.objection(version) == null));
    }

    private void read() {
        try {
            take(StoredEntry.read(session.store(), cache.spec().on(branch)));
        } catch (StoreException e) {
            if (!e.is(StoreException.Kind.HIDDEN)) {
                throw e;
            }
            end(new MissReason.Refused(e.detail()));
        }
    }

    private void take(Optional<StoredEntry> read) {
        standing = read.orElse(null);
        if (read.isEmpty()) {
            end(MissReason.Plain.NO_ENTRY);
        } else if (read.get().metadata() == null) {
            end(new MissReason.Unusable(read.get().problem()));
        } else if (read.get().versions().isEmpty()) {
            end(MissReason.Plain.UNFINISHED);
        }
    }

    private Optional<Version> choose(StoredEntry entry) {
        Version latest = entry.versions().get(0);
        if (stale) {
            return Optional.of(criteria.latest(entry.versions()))
                    .filter(version -> !unfit.contains(version) && criteria.allowsAsStale(version));
        }
        List<Version> candidates = criteria.candidates(entry.versions());
        Optional<Version> chosen = candidates.stream()
                .filter(version -> !unfit.contains(version) && criteria.objection(version) == null)
                .findFirst();
        if (chosen.isPresent()) {
            return chosen;
        }
        Checksum checksum = criteria.key().checksum();
        hasOtherVersions = checksum != null;
        if (!candidates.isEmpty()) {
            return miss(Objects.requireNonNullElse(criteria.objection(candidates.get(0)), reason));
        }
        return miss(
                latest.checksum() == null
                        ? MissReason.Plain.NO_CHECKSUM
                        : new MissReason.OtherChecksum(requireNonNull(checksum)
                                .changesFrom(
                                        latest.checksum(),
                                        requireNonNull(entry.metadata()).inputs())));
    }

    private Optional<Match> match(StoredEntry entry, Version version) throws IOException {

        List<Match.Part> parts = new ArrayList<>();
        for (Directory directory : directories(entry, version)) {
            Optional<TreeSource> source = fetcher().find(version, directory.name());
            if (source.isEmpty()) {
                return miss(new MissReason.Lacks(directory.name()));
            }
            parts.add(new Match.Part(directory, source.get()));
        }
        boolean onlyAsks = criteria.purpose() == VersionCriteria.Purpose.EXISTS;
        if (onlyAsks && fetcher().hasExpired(version)) {
            throw StoreException.changed(session.store().url(entry.at().metadata()));
        } else if (parts.isEmpty() && !onlyAsks) {
            return miss(MissReason.Plain.NO_PATH_INSIDE);
        }
        return Optional.of(new Match(
                entry,
                version,
                parts,
                cache.spec().directories().isEmpty()
                        || parts.size() == version.contents().size()));
    }

    /** Those that the goal names, or else those that the version records. */
    private List<Directory> directories(StoredEntry entry, Version version) throws IOException {
        Places places = cache.places();
        if (criteria.takesAsWholeModule(version)) {
            return List.of(Directory.all(places.module()));
        } else if (!cache.spec().directories().isEmpty()) {
            return cache.spec().directories();
        } else if (criteria.purpose() == VersionCriteria.Purpose.EXISTS) {
            return version.contents().stream()
                    .map(content -> new Directory(content.name(), places.module(), content.path(), List.of()))
                    .toList();
        } else if (version.isForeign()) {
            throw new ConfigException("directories is not set, and the npm tool, which wrote "
                    + session.store().url(entry.at().metadata())
                    + ", records no paths. Set directories to the names and paths to restore.");
        }
        List<Directory> inside = new ArrayList<>();
        for (Content content : version.contents()) {
            Directory.recorded(content.name(), content.path(), places.module())
                    .ifPresentOrElse(
                            inside::add,
                            () -> cache.build()
                                    .reporter()
                                    .warn(
                                            "Not restoring " + Text.quote(content.name())
                                                    + ": its path lies outside the module. Name it in directories to restore it."));
        }
        try {
            places.of(inside, RestoreMode.MERGE);
        } catch (ConfigException e) {
            throw new DamagedException("the paths in its metadata overlap, or lead to the plugin's own files", e);
        }
        return inside;
    }

    /** The version is still listed, and cannot be had. */
    private MissReason whyUnavailable(StoredEntry entry, Version version, @Nullable DamagedException known) {
        DamagedException damage = known;
        try {
            if (damage == null && fetcher().hasExpired(version)) {
                return MissReason.Plain.EXPIRED;
            }
        } catch (DamagedException e) {
            damage = e;
        }
        cache.earlier().noteDamage(entry.at().branch());
        return new MissReason.Unusable(StoredEntry.damaged(
                damage != null ? damage : new DamagedException("an object of it is missing, cut short or unreadable")));
    }

    private Fetcher fetcher() {
        return new Fetcher(cache.entry(branch, session), session.readAhead()::archive);
    }

    private <T> Optional<T> miss(MissReason why) {
        reason = why;
        return Optional.empty();
    }

    private void end(MissReason why) {
        reason = why;
        standing = null;
    }
}
