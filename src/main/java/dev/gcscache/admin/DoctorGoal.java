package dev.gcscache.admin;

import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.Location;
import dev.gcscache.store.gcs.Identity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks the set-up step by step, and fails if the configured use cannot work. */
public final class DoctorGoal {
    private DoctorGoal() {}

    /** {@code cacheName} names an entry to read. The first of the branches is the one to write. */
    public record Request(
            StoreConfig store,
            String app,
            List<String> branches,
            @Nullable String cacheName,
            boolean readOnly,
            String repositoryName) {}

    public static void run(Request request, Build build) {
        StoreConfig config = request.store;
        List<String> branches = request.branches;
        Checklist list = Session.run(config, build, "check the set-up", session -> {
            Checklist found = new Checklist(build.reporter());
            if (config.isDefault()) {
                found.warn("store", "bucketUrl is not set, so this checks the local folder. Set it to check a bucket.");
            }
            if (config.location() instanceof Location.Bucket
                    && !found.attempt(
                            "identity", () -> describe(session.bucket().identity()))) {
                return found;
            }
            Probes probes = new Probes(session.store(), found, request.app, request.cacheName);
            if (!probes.answers(branches.get(0))) {
                return found;
            }
            if (request.readOnly) {
                found.note("write", "not tried, because readOnly is set");
                probes.readAny(branches, found::fail);
            } else {
                probes.write(branches.get(0));
                probes.readAny(branches.subList(1, branches.size()), found::doubt);
            }
            probes.repository(branches, request.repositoryName);
            probes.goals(branches);
            if (config.location() instanceof Location.Bucket) {
                probes.listing();
                new BucketReview(PolicyEditor.bucketIn(session), found).run();
            }
            return found;
        });
        list.conclude();
    }

    private static String describe(Identity identity) {
        return identity.name() + (identity.isAnonymous() ? ", since " : ", from ") + identity.source();
    }
}
