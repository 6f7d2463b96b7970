package dev.gcscache.session;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.FileNames;
import dev.gcscache.store.gcs.Identity;
import dev.gcscache.store.gcs.JsonKey;
import dev.gcscache.store.gcs.SavedKey;
import dev.gcscache.text.ConfigException;
import java.util.Map;

/** Checks a key by fetching a token, and makes it the identity of later goals. */
public final class AuthGoal {
    /** The key that this goal has checked: its "json", its "source" and perhaps its "file". */
    static final BuildState.Topic<String, String> KEY = new BuildState.Topic<>("key");

    private AuthGoal() {}

    /** {@code typed} tells a goal on the command line from one that is bound to a phase. */
    public record Request(StoreConfig store, boolean persist, boolean logout, boolean typed) {}

    public static void run(Request request, Build build) {
        StoreConfig config = request.store;
        SavedKey saved = new SavedKey(config.home());
        OwnKey own = config.key();
        if (request.logout) {
            build.state().of(KEY).clear();
            build.reporter()
                    .info(
                            saved.remove()
                                    ? "Signed out: removed " + saved.file() + "."
                                    : "No key is saved in " + config.home() + ".");
            return;
        } else if (own == null) {
            throw new ConfigException(
                    "auth needs a key. Set keyConfigFile, keyConfigUrl or serverId, as in -Dgcs-cache.keyConfigFile=key.json.");
        } else if (build.offline()) {
            build.reporter().log(request.typed, "Maven is offline, so the key is neither checked nor saved.");
            return;
        }
        JsonKey key = Session.run(config, build, "sign in", session -> {
            JsonKey loaded = own.source()
                    .load(session.bucket().connections(), session.bucket().retrier());
            // Kept even if the check fails, so that later goals do not fall back on some other identity.
            remember(loaded, own, build.state().of(KEY));
            Identity identity = Identity.of(loaded, session.bucket().connections());
            session.bucket().retrier().call(() -> requireNonNull(identity.token()));
            return loaded;
        });
        if (request.persist) {
            saved.save(key, own.file());
        }
        build.reporter()
                .info("Signed in as " + key.identity()
                        + (request.persist ? "; the key is saved in " + saved.file() + "." : " for this build."));
    }

    private static void remember(JsonKey key, OwnKey own, Map<String, String> facts) {
        facts.put("source", "gcs-cache:auth with " + key.source());
        facts.put("json", key.json());
        if (own.file() != null) {
            facts.put("file", FileNames.toText(own.file()));
        }
    }
}
