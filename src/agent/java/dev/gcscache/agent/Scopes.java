package dev.gcscache.agent;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives what happens in a JVM to the test class or the initialiser that is running. Nothing loads a class while it holds its lock. */
final class Scopes {

    final Journal journal = new Journal();

    private final Map<String, Integer> types = new ConcurrentHashMap<>();
    private final Map<String, Integer> methods = new HashMap<>();
    private final Scope outside = new Scope("", false);
    private final List<Scope> initialisers = new ArrayList<>();
    private final List<boolean[]> probes = new ArrayList<>();
    private Scope base = outside;
    private int probeCount;
    private boolean ended;

    /** The running initialisers, since any thread may work for one, or else the test class. Each change makes a new array. */
    private volatile Scope[] open = {outside};

    Scopes() {
        journal.scopes.add(outside);
    }

    Scope[] open() {
        return open;
    }

    /** The test class, or what stands for none. */
    synchronized Scope base() {
        return base;
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    /** Null for a class that is not the project's, or has not been read. */
    @Nullable
    Integer find(String type) {
        return types.get(type);
    }

    synchronized int numberOf(String type, String entry) {
        Integer known = types.putIfAbsent(type, journal.types.size());
        if (known != null) {
            return known;
        }
        journal.types.add(type);
        journal.entries.add(entry);
        return journal.types.size() - 1;
    }

    /** A class that another agent weaves again comes here again, and keeps its numbers. */
    synchronized int numberOf(int type, String method) {
        String name = type + " " + method;
        Integer known = methods.get(name);
        if (known == null) {
            known = journal.methods.size();
            if (known == Ran.METHODS.length) {
                throw new IllegalStateException("too many methods");
            }
            methods.put(name, known);
            journal.methods.add(name);
        }
        return known;
    }

    synchronized void use(int type, boolean reflects) {
        for (Scope scope : open) {
            (reflects ? scope.reflected : scope.used).set(type);
        }
    }

    synchronized void object(String because) {
        if (!journal.objections.contains(because)) {
            journal.objections.add(because);
        }
    }

    /** JaCoCo's array is emptied with ours, and gets all back at the end. */
    synchronized void addProbes(String type, boolean[] array) {
        if (!ended && !probes.contains(array)) {
            probes.add(array);
            journal.probes.add(probeCount + " " + array.length + " " + type);
            probeCount += array.length;
        }
    }

    synchronized Scope begin(String name, boolean isInitialiser) {
        drain();
        Scope scope = new Scope(name, isInitialiser);
        journal.scopes.add(scope);
        if (isInitialiser) {
            initialisers.add(scope);
        } else {
            base = scope;
            initialisers.clear();
        }
        reopen();
        return scope;
    }

    /** An initialiser that throws stays open until a test class begins or ends. */
    synchronized void end(Scope scope) {
        drain();
        if (scope.isInitialiser) {
            initialisers.remove(scope);
        } else {
            base = outside;
            initialisers.clear();
        }
        reopen();
    }

    private void reopen() {
        open = initialisers.isEmpty() ? new Scope[] {base} : initialisers.toArray(new Scope[0]);
    }

    private void drain() {
        if (ended) {
            return;
        }
        BitSet ran = new BitSet();
        BitSet covered = new BitSet();
        take(Ran.METHODS, journal.methods.size(), ran, 0);
        int first = 0;
        for (boolean[] array : probes) {
            take(array, array.length, covered, first);
            first += array.length;
        }
        // What another thread does meanwhile is the test class's.
        for (Scope scope : open) {
            scope.ran.or(ran);
            scope.covered.or(covered);
        }
    }

    private static void take(boolean[] flags, int count, BitSet into, int first) {
        for (int at = 0; at < count; at++) {
            if (flags[at]) {
                flags[at] = false;
                into.set(first + at);
            }
        }
    }

    synchronized void write(Path file) throws IOException {
        drain();
        ended = true;
        BitSet covered = new BitSet();
        for (Scope scope : journal.scopes) {
            covered.or(scope.covered);
        }
        int first = 0;
        for (boolean[] array : probes) {
            for (int at = 0; at < array.length; at++) {
                if (covered.get(first + at)) {
                    array[at] = true;
                }
            }
            first += array.length;
        }
        journal.write(file);
    }
}
