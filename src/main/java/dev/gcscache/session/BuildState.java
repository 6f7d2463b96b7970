package dev.gcscache.session;

import dev.gcscache.store.Location;
import dev.gcscache.store.Outage;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * All that lasts for one build. Modules may load the plugin in different class loaders and versions, so a {@link Topic} holds
 * only the JDK's and Maven's types, and keeps those for as long as it has its name.
 */
public final class BuildState {
    private static final Topic<String, Boolean> SAID = new Topic<>("said");
    private static final Topic<Class<?>, Object> LOCAL = new Topic<>("local");
    private static final Topic<String, String> GIVEN_UP = new Topic<>("outage causes");
    private static final Topic<String, List<Long>> LOST = new Topic<>("outage times");

    private final Function<String, Object> maps;

    /** A map that the parts of a build share. Whoever uses it declares it. */
    @SuppressWarnings("UnusedTypeParameter") // They type the map that it names.
    public record Topic<K, V>(String name) {}

    /** {@code maps} gives the same concurrent map for the same name. */
    public BuildState(Function<String, Object> maps) {
        this.maps = maps;
    }

    public static BuildState empty() {
        ConcurrentMap<String, Object> maps = new ConcurrentHashMap<>();
        return new BuildState(name -> maps.computeIfAbsent(name, key -> new ConcurrentHashMap<>()));
    }

    /** An empty state for work that keeps what it learns to itself. The time that it loses to a bucket is still the build's. */
    public BuildState aside() {
        BuildState own = empty();
        return new BuildState(
                name -> (name.equals(GIVEN_UP.name) || name.equals(LOST.name) ? this : own).maps.apply(name));
    }

    @SuppressWarnings("unchecked") // Each name is used with one pair of types.
    public <K, V> ConcurrentMap<K, V> of(Topic<K, V> topic) {
        return (ConcurrentMap<K, V>) maps.apply(topic.name);
    }

    /** The build's one object of a class of the plugin. Each class loader has its own. */
    public <T> T local(Class<T> type, Supplier<T> maker) {
        return type.cast(of(LOCAL).computeIfAbsent(type, key -> maker.get()));
    }

    public <T> Optional<T> findLocal(Class<T> type) {
        return Optional.ofNullable(of(LOCAL).get(type)).map(type::cast);
    }

    /** Whether this is the first time in this build that anyone has this to say or to do. */
    public boolean isFirst(String subject) {
        return of(SAID).putIfAbsent(subject, true) == null;
    }

    /** The build's trouble with this store. Prefixes of one bucket share it. */
    public Outage outage(StoreConfig store) {
        String name = store.location() instanceof Location.Bucket bucket ? bucket.bucket() : "";
        return new Outage(
                of(GIVEN_UP),
                of(LOST),
                store.gcs().endpoint() + " " + name,
                store.location().url(""),
                store.stallTimeout(),
                store.isOptional());
    }
}
