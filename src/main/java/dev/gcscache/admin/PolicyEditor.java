package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.Location;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsBucket;
import dev.gcscache.store.gcs.PolicyHolder;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Changes the policy of a bucket or of objects: read, modify, and write under the etag, again after a conflict. */
final class PolicyEditor {
    private static final int TRIES = 12;

    private final StoreConfig config;
    private final @Nullable ObjectScope objects;
    private final Build build;
    private final Location.Bucket bucket;

    private record Edit(Policy result, List<String> changes) {}

    /** Without {@code objects}, the policy is the bucket's. */
    PolicyEditor(StoreConfig config, @Nullable ObjectScope objects, Build build) {
        this.config = config;
        this.objects = objects;
        this.build = build;
        this.bucket = bucketOf(config);
    }

    static Location.Bucket bucketOf(StoreConfig config) {
        if (config.location() instanceof Location.Bucket named) {
            return named;
        }
        throw new ConfigException("Only a bucket has an IAM policy, and the store is the folder "
                + config.location().url("") + ". Set bucketUrl to gs://bucket.");
    }

    static GcsBucket bucketIn(Session session) {
        return new GcsBucket(session.bucket().client(), session.bucket().retrier());
    }

    Location.Bucket bucket() {
        return bucket;
    }

    /** One policy as gsutil writes it, or those of many objects by their addresses. */
    JsonNode read() {
        return Session.run(config, build, "read the policy", session -> {
            if (objects == null || objects.isSingle()) {
                return new Policy(holder(session).policy()).toFile();
            }
            Map<String, JsonNode> policies = new ConcurrentSkipListMap<>();
            new ManyObjects(objects, session)
                    .run(object -> policies.put(object.url(), new Policy(object.policy()).toFile()), count -> {});
            return Json.object().setAll(policies);
        });
    }

    private PolicyHolder holder(Session session) {
        return objects == null ? bucketIn(session) : objects.single(session);
    }

    /**
     * Applies the change, shows it as a diff, and returns the grants that result. The change may run several times, and on
     * several threads. It also gets the address of the policy's holder.
     */
    Collection<Policy.Grant> edit(boolean dryRun, BiConsumer<Policy, String> change) {
        try {
            return Session.run(
                    config,
                    build,
                    "change the policy",
                    session -> objects == null || objects.isSingle()
                            ? editOne(holder(session), dryRun, change)
                            : editMany(objects, session, dryRun, change));
        } catch (StoreException e) {
            // Not for failOnError to pass over: a revoke that did not happen must never look done.
            throw new CacheException(String.valueOf(e.getMessage()), e);
        }
    }

    private Collection<Policy.Grant> editOne(PolicyHolder holder, boolean dryRun, BiConsumer<Policy, String> change) {
        Edit edit = apply(holder, dryRun, change);
        String policy = "policy of " + holder.url();
        build.reporter()
                .info(
                        edit.changes.isEmpty()
                                ? "The " + policy + " needs no change."
                                : verb(dryRun) + " the " + policy + ":");
        edit.changes.forEach(build.reporter()::info);
        return edit.result.grants();
    }

    private Collection<Policy.Grant> editMany(
            ObjectScope scope, Session session, boolean dryRun, BiConsumer<Policy, String> change) throws IOException {
        Set<Policy.Grant> grants = ConcurrentHashMap.newKeySet();
        Map<String, Long> changes = new ConcurrentSkipListMap<>();
        AtomicLong changed = new AtomicLong();
        new ManyObjects(scope, session)
                .run(
                        object -> {
                            Edit edit = apply(object, dryRun, change);
                            grants.addAll(edit.result.grants());
                            edit.changes.forEach(line -> changes.merge(line, 1L, Long::sum));
                            changed.addAndGet(edit.changes.isEmpty() ? 0 : 1);
                            build.reporter().debug(object.url() + ": " + edit.changes);
                        },
                        count -> {
                            build.reporter()
                                    .info(verb(dryRun) + " the policies of " + Format.number(changed.get()) + " of "
                                            + Format.count(count, "object") + " at " + bucket.url(scope.prefix()));
                            changes.forEach((line, times) ->
                                    build.reporter().info(line + " (" + Format.count(times, "object") + ")"));
                        });
        return grants;
    }

    private static String verb(boolean dryRun) {
        return dryRun ? "Would change" : "Changed";
    }

    private Edit apply(PolicyHolder holder, boolean dryRun, BiConsumer<Policy, String> change) {
        List<String> tried = List.of();
        for (int attempt = 1; attempt <= TRIES; attempt++) {
            ObjectNode standing = holder.policy();
            Policy before = new Policy(standing);
            Policy after = new Policy(standing);
            change.accept(after, holder.url());
            List<String> changes = after.changesFrom(before);
            if (changes.isEmpty() || dryRun || holder.replacePolicy(after.toRequest())) {
                // Nothing left to do after a conflict means that our own write got through, and its reply was lost.
                return new Edit(after, changes.isEmpty() ? tried : changes);
            }
            tried = changes;
            CancelledException.sleep(
                    config.retries().delay(attempt, ThreadLocalRandom.current().nextDouble()));
        }
        throw new StoreException(
                StoreException.Kind.CONFLICT,
                "Cannot change the policy of " + holder.url() + ": others kept changing it. Run the goal again.");
    }

    /** After a goal that gives something. */
    void remindOfNewObjects() {
        if (objects != null) {
            build.reporter()
                    .info(
                            "An object that is stored later, even under the same name, starts without these grants. Set predefinedAcl to give every new object a canned ACL.");
        }
    }
}
