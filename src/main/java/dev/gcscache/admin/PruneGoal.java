package dev.gcscache.admin;

import static java.util.Objects.requireNonNull;

import dev.gcscache.declared.Publisher;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.EmptiedFolders;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Deletes versions by name, by idle time or to meet a size budget, and clears what killed builds left. */
public final class PruneGoal {
    /** No store is still at work after this long. */
    private static final Duration ABANDONED = Duration.ofDays(1);
    /** After so many deletions, an entry is looked at again, in case a build has stored it anew. */
    private static final int RECHECK = 200;

    private final Session session;
    private final Scope scope;
    private final Expiry expiry;
    private final @Nullable String acl;
    private final boolean dryRun;
    private final Instant now = Instant.now();
    private final Map<ListedEntry, Long> retired = new HashMap<>();
    private long leftovers;
    private long leftoverBytes;

    /** What is to go. */
    public record Request(StoreConfig store, Scope scope, Expiry expiry, boolean dryRun) {
        public Request {
            if (scope.isWholeApp() && !expiry.hasLimit()) {
                throw new ConfigException(
                        "prune needs a selector. Set branch, cacheName, olderThan or maxTotalSize; branch=** deletes all of the app's entries.");
            }
        }
    }

    private PruneGoal(Request request, Session session) {
        this.session = session;
        this.scope = request.scope;
        this.expiry = request.expiry;
        this.acl = request.store.gcs().predefinedAcl();
        this.dryRun = request.dryRun;
    }

    public static void run(Request request, Build build) {
        String summary = Session.run(request.store, build, "prune", session -> new PruneGoal(request, session).prune());
        build.reporter()
                .info(summary + " for " + request.scope + " in "
                        + request.store.location().url(""));
    }

    private String prune() throws IOException {
        Inventory inventory = Inventory.take(scope.app(), session);
        List<ListedEntry> all = inventory.within(scope);
        long keptVersions = all.stream().mapToLong(cache -> cache.rows().size()).sum();
        long freed = 0;
        long entries = 0;
        long singleVersions = 0;
        List<ObjectInfo> results = new ArrayList<>(BranchResults.all(inventory.resultsWithin(scope)));
        Expiry.Choice choice = expiry.choose(all, results);
        results.removeAll(Set.copyOf(choice.results()));
        for (Map.Entry<ListedEntry, Set<String>> chosen : choice.versions().entrySet()) {
            ListedEntry cache = chosen.getKey();
            Set<String> ids = chosen.getValue();
            boolean whole = ids.size() == cache.rows().size();
            if (whole ? deleteEntry(cache) : deleteVersions(cache, ids)) {
                entries += whole ? 1 : 0;
                singleVersions += whole ? 0 : ids.size();
                keptVersions -= ids.size();
                freed += cache.size() - cache.sizeWithout(ids);
            }
        }
        session.progress().begin("Deleting content", 0);
        EmptiedFolders folders = new EmptiedFolders(session.store(), session.parallelism(), session.reporter());
        try (Tasks tasks = new Tasks("delete", session.parallelism().requests())) {
            for (ObjectInfo result : choice.results()) {
                delete(result, Coordinates.branchOfGoalResult(scope.app(), result.name()), tasks, folders);
            }
            tasks.finish();
            sweep(inventory, tasks, folders);
        }
        folders.delete();
        return (dryRun ? "Would delete " : "Deleted ") + Figures.entries(entries)
                + (singleVersions == 0 ? "" : " and " + Format.count(singleVersions, "version") + " of others")
                + ", " + Format.bytes(freed) + BranchResults.total(choice.results())
                + (leftovers == 0
                        ? ""
                        : ", and " + Format.count(leftovers, "abandoned object") + ", " + Format.bytes(leftoverBytes))
                + "; " + (dryRun ? "would keep " : "kept ")
                + Figures.total(all.size() - entries, keptVersions, Figures.size(all) - freed)
                + BranchResults.total(results);
    }

    private boolean deleteEntry(ListedEntry cache) {
        if (cache.entry().isNewer()) {
            session.reporter().warn("Sparing " + cache + ": " + cache.entry().problem() + ".");
            return false;
        } else if (!dryRun
                && !session.store()
                        .deleteUnlessReplaced(
                                cache.at().metadata(), cache.entry().generation())) {
            return spare(cache);
        }
        retired.put(cache, 0L);
        report(cache.toString(), cache.size(), cache.lastUsed());
        return true;
    }

    private boolean deleteVersions(ListedEntry cache, Set<String> ids) throws IOException {
        String stored = requireNonNull(cache.entry().metadata()).acl();
        if (!Objects.equals(acl, stored)) {
            session.reporter()
                    .warn("Sparing " + cache + ", whose objects would get another ACL. "
                            + (stored == null
                                    ? "Remove predefinedAcl."
                                    : "Set predefinedAcl to " + Text.quote(stored) + "."));
            return false;
        } else if (!dryRun
                && !new Publisher(
                                session.store(),
                                cache.at(),
                                session.parallelism(),
                                session.progress(),
                                session.reporter())
                        .drop(cache.entry(), ids)) {
            return spare(cache);
        }
        cache.rows().stream()
                .filter(row -> ids.contains(row.id()))
                .forEach(row -> report("version " + row.shortChecksum() + " of " + cache, row.size(), row.lastUsed()));
        return true;
    }

    private boolean spare(ListedEntry cache) {
        session.reporter().info("Sparing " + cache + ", which a build has just replaced.");
        return false;
    }

    private void report(String what, long size, Instant lastUsed) {
        session.reporter()
                .info((dryRun ? "Would delete " : "Deleting ") + what + " (" + Format.bytes(size) + ", last used "
                        + Figures.time(lastUsed) + " UTC)");
    }

    /** Deletes only generations that were there before any metadata went, so a newer store keeps its objects. */
    private void sweep(Inventory inventory, Tasks tasks, EmptiedFolders folders) throws IOException {
        ObjectStore store = session.store();
        // A store since the inventory may have taken over objects that looked abandoned then.
        List<String> fresh = inventory.storedSince(scope.app(), store);
        store.forEach(Coordinates.contentRoot(scope.app()), object -> {
            Optional<ListedEntry> owner = inventory.ownerOf(object);
            if (inventory.saw(object)
                    && fresh.stream().noneMatch(object.name()::startsWith)
                    && (owner.isPresent() ? isStillRetired(owner.get(), store) : isAbandoned(object))) {
                if (owner.isEmpty()) {
                    leftovers++;
                    leftoverBytes += object.size();
                }
                delete(object, owner.map(cache -> cache.at().branch()), tasks, folders);
            }
        });
        tasks.finish();
    }

    private void delete(ObjectInfo object, Optional<String> branch, Tasks tasks, EmptiedFolders folders)
            throws IOException {
        if (!dryRun) {
            tasks.run(() -> session.store().deleteUnlessReplaced(object));
            branch.ifPresent(kept -> folders.add(Coordinates.contentRoot(scope.app()) + kept + "/", object.name()));
            session.progress().advance(object.size());
        }
    }

    /** A new store of the same tree keeps the objects that it finds. */
    private boolean isStillRetired(ListedEntry cache, ObjectStore store) {
        Long count = retired.computeIfPresent(cache, (key, before) -> before + 1);
        if (count != null
                && !dryRun
                && count % RECHECK == 1
                && store.stat(cache.at().metadata()).isPresent()) {
            retired.remove(cache);
        }
        return retired.containsKey(cache);
    }

    /** Content without metadata has no certain branch, so it goes only when the whole app is in scope. */
    private boolean isAbandoned(ObjectInfo object) {
        return (Coordinates.isWrittenOnce(object.name()) || scope.isWholeApp())
                && object.created().plus(ABANDONED).isBefore(now);
    }
}
