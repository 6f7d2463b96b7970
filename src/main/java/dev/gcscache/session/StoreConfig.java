package dev.gcscache.session;

import dev.gcscache.machine.Parallelism;
import dev.gcscache.store.Location;
import dev.gcscache.store.RetryPolicy;
import dev.gcscache.store.gcs.CredentialChain;
import dev.gcscache.store.gcs.GcsSettings;
import dev.gcscache.store.gcs.KeySource;
import dev.gcscache.store.gcs.SavedKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that every goal has: which store, how to sign in, and how patient to be.
 *
 * @param isDefault whether {@code bucketUrl} was left unset
 * @param isOptional whether the build goes on when the store fails
 */
public record StoreConfig(
        Location location,
        boolean isDefault,
        Path home,
        GcsSettings gcs,
        @Nullable OwnKey key,
        RetryPolicy retries,
        Duration stallTimeout,
        Duration timeout,
        Parallelism parallelism,
        boolean isOptional) {

    public StoreConfig withOptional(boolean optional) {
        return new StoreConfig(
                location, isDefault, home, gcs, key, retries, stallTimeout, timeout, parallelism, optional);
    }

    /** Whether Maven's offline mode puts the store out of reach. */
    public boolean isOffline(Build build) {
        return build.offline() && location instanceof Location.Bucket;
    }

    public CredentialChain credentials(Build build) {
        String json = build.state().of(AuthGoal.KEY).get("json");
        String source = build.state().of(AuthGoal.KEY).get("source");
        KeySource fromAuth = json == null || source == null ? null : KeySource.text(json, source);
        return new CredentialChain(
                key == null ? null : key.source(),
                fromAuth,
                build.environment(),
                home,
                build.resources().identities(stallTimeout));
    }

    /** The plugin's own files and the keys, none of which belong in a cache. */
    public List<Path> privatePaths(Build build) {
        List<Path> paths = new ArrayList<>(List.of(home));
        String authFile = build.state().of(AuthGoal.KEY).get("file");
        Optional.ofNullable(authFile)
                .map(file -> build.path("keyConfigFile", file))
                .ifPresent(paths::add);
        new SavedKey(home).origin().ifPresent(paths::add);
        Optional.ofNullable(key).map(OwnKey::file).ifPresent(paths::add);
        Optional.ofNullable(credentials(build).keyFileVariable()).ifPresent(paths::add);
        if (location instanceof Location.Folder folder) {
            paths.add(folder.path());
        }
        return paths;
    }

    /** Tells an object from those of all other stores. */
    public String address(String name) {
        return gcs.endpoint() + " " + location.url(name);
    }
}
