package dev.gcscache.agent;

import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the static fields of the project's classes whose values have changed, however deep inside. */
final class Statics {

    /** So many values may be looked at for each test class. A larger heap is looked at less often. */
    private static final int ALLOWANCE = 50_000;

    private final Heap heap;
    private final Map<String, Holder> holders = new ConcurrentHashMap<>();
    private long allowance;
    private long lastCost;

    private static final class Holder {
        final WeakReference<ClassLoader> loader;
        volatile WeakReference<Class<?>> type = new WeakReference<>(null);

        /** For each of its fields. Empty before the first look, when each counts as {@link Heap#NOTHING}. */
        volatile long[] hashes = {};

        /** Reading a field must not set off the initialiser. */
        volatile boolean isReady;

        Holder(ClassLoader loader, boolean isReady) {
            this.loader = new WeakReference<>(loader);
            this.isReady = isReady;
        }

        /** Null if its loader is gone. */
        @Nullable
        Class<?> type(String name) throws ClassNotFoundException {
            ClassLoader alive = loader.get();
            if (type.get() == null && alive != null) {
                type = new WeakReference<>(Class.forName(name.replace('/', '.'), false, alive));
            }
            return type.get();
        }
    }

    Statics(Instrumentation jvm) {
        this.heap = new Heap(jvm);
    }

    /** JaCoCo and the compilers keep their own things in fields with such names. */
    static boolean mayCount(String field) {
        return !field.startsWith("$") && !field.startsWith("__$");
    }

    void add(String type, ClassLoader loader, boolean hasInitialiser) {
        holders.putIfAbsent(type, new Holder(loader, !hasInitialiser));
    }

    /** Takes what its initialiser has made for the state from which all start. */
    void initialised(String type) {
        Holder holder = holders.get(type);
        if (holder != null && !holder.isReady) {
            look(type, holder, new HashSet<String>());
            holder.isReady = true;
        }
    }

    /** Adds each as its class, a dot and its name. One that is too large to tell ends in a semicolon, and a class that is closed has no name after the dot. False if it has put the look off. */
    boolean addChanged(Set<String> changed, boolean insists) {
        allowance += ALLOWANCE;
        if (allowance < lastCost && !insists) {
            return false;
        }
        long before = heap.visited;
        for (Map.Entry<String, Holder> holder : holders.entrySet()) {
            if (holder.getValue().isReady) {
                look(holder.getKey(), holder.getValue(), changed);
            }
        }
        lastCost = heap.visited - before;
        allowance = 0;
        return true;
    }

    private void look(String name, Holder holder, Set<String> changed) {
        try {
            Class<?> type = holder.type(name);
            if (type == null || (holder.isReady && holder.hashes.length == 0 && !heap.isInitialised(type))) {
                return;
            }
            Field[] fields = heap.staticsOf(type);
            long[] hashes = holder.hashes.length == 0 ? new long[fields.length] : holder.hashes;
            for (int at = 0; at < fields.length; at++) {
                long before = hashes[at];
                hashes[at] = before == Heap.TOO_LARGE ? before : heap.hash(fields[at].get(null));
                if (hashes[at] != before || before == Heap.TOO_LARGE) {
                    changed.add(name + "." + fields[at].getName() + (hashes[at] == Heap.TOO_LARGE ? ";" : ""));
                }
            }
            holder.hashes = hashes;
        } catch (ReflectiveOperationException | LinkageError | RuntimeException closed) {
            changed.add(name + ".");
        }
    }
}
