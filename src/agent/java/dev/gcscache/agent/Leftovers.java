package dev.gcscache.agent;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tells what one scope leaves of the JVM's properties and defaults. */
final class Leftovers {

    private final Scope scope;
    private final Map<Object, Object> properties = new HashMap<>(System.getProperties());

    /** By the index in {@link Journal#DEFAULTS}, what it was before the scope first set it. */
    private final Map<Integer, String> defaults = new ConcurrentHashMap<>();

    Leftovers(Scope scope) {
        this.scope = scope;
    }

    Scope scope() {
        return scope;
    }

    /** Call before a default is set. A look at any other time could fix it earlier than the tests do. */
    void beforeSetting(@Nullable Object value) {
        int kind = value instanceof Locale || value instanceof Locale.Category
                ? 0
                : value instanceof PrintStream || value instanceof InputStream ? 2 : 1;
        defaults.putIfAbsent(kind, stateOf(kind));
    }

    private static String stateOf(int kind) {
        if (kind == 0) {
            return Locale.getDefault() + " " + Locale.getDefault(Locale.Category.FORMAT) + " "
                    + Locale.getDefault(Locale.Category.DISPLAY);
        }
        return kind == 1
                ? TimeZone.getDefault().getID()
                : System.identityHashCode(System.in) + " " + System.identityHashCode(System.out) + " "
                        + System.identityHashCode(System.err);
    }

    /** {@code ofLibraries} are the properties that a library sets for itself, as it would again in any other order. */
    Set<String> find(Set<String> ofLibraries) {
        Set<String> left = new HashSet<>();
        for (Map.Entry<Integer, String> before : defaults.entrySet()) {
            if (!before.getValue().equals(stateOf(before.getKey()))) {
                left.add(Journal.DEFAULTS.get(before.getKey()));
            }
        }
        Map<Object, Object> now = new HashMap<>(System.getProperties());
        Set<Object> names = new HashSet<>(now.keySet());
        names.addAll(properties.keySet());
        for (Object name : names) {
            if (name instanceof String
                    && !ofLibraries.contains(name)
                    && !Objects.equals(properties.get(name), now.get(name))) {
                left.add(Journal.PROPERTY + name);
            }
        }
        return left;
    }
}
