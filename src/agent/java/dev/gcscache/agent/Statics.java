package dev.gcscache.agent;

import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the static fields of the project's classes whose values have changed, however deep inside. */
final class Statics {

    /** So many objects may be looked at for each test class. A larger heap is looked at less often. */
    private static final int ALLOWANCE = 20_000;

    private final Heap heap;
    private final Map<String, Holder> holders = new ConcurrentHashMap<>();
    private long allowance;
    private long lastCost;

    private static final class Holder {
        final WeakReference<ClassLoader> loader;
        final Map<String, Long> hashes = new ConcurrentHashMap<>();

        /** Reading a field must not set off the initialiser. */
        volatile boolean isReady;

        Holder(ClassLoader loader, boolean isReady) {
            this.loader = new WeakReference<>(loader);
            this.isReady = isReady;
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
        ClassLoader loader = holder.loader.get();
        try {
            Class<?> type = loader == null ? Object.class : Class.forName(name.replace('/', '.'), false, loader);
            if (holder.isReady && holder.hashes.isEmpty() && !heap.isInitialised(type)) {
                return;
            }
            for (Field field : heap.staticsOf(type)) {
                long before = holder.hashes.getOrDefault(field.getName(), Heap.NOTHING);
                long now = before == Heap.TOO_LARGE ? before : heap.hash(field.get(null));
                holder.hashes.put(field.getName(), now);
                if (now != before || now == Heap.TOO_LARGE) {
                    changed.add(name + "." + field.getName() + (now == Heap.TOO_LARGE ? ";" : ""));
                }
            }
        } catch (ReflectiveOperationException | LinkageError | RuntimeException closed) {
            changed.add(name + ".");
        }
    }
}
