package dev.gcscache.agent;

import java.util.HashSet;
import java.util.Set;

/**
 * Notes the names that are asked of released jars: by their hashes, and once for the whole class path, since a class loader asks one jar
 * after another for each.
 */
public final class AskedNames {
    private static final String VERSIONS = "META-INF/versions/";
    private static final int BATCH = 4096;
    private static final int MOST = 100_000;

    /** The hashes take a sixty-fourth of the heap at most. */
    private final long most = Math.min(MOST, Runtime.getRuntime().maxMemory() / 4096);

    private final EventLog log;
    private final Set<Integer> known = new HashSet<>();
    private final StringBuilder unwritten = new StringBuilder();
    private boolean ending;
    private volatile String last = "\0";

    AskedNames(EventLog log) {
        this.log = log;
    }

    /** The hashes of a name and of its folder. A folder has the same with a slash at its end, and a file for any version of Java. */
    public static int[] hashes(String name) {
        int start = startOf(name);
        String plain = name.substring(start, Math.max(start, name.length() - (name.endsWith("/") ? 1 : 0)));
        return new int[] {
            plain.hashCode(), plain.substring(0, plain.lastIndexOf('/') + 1).hashCode()
        };
    }

    /** Where a name begins in the folder for one version of Java. */
    static int startOf(String name) {
        return name.startsWith(VERSIONS) ? name.indexOf('/', VERSIONS.length()) + 1 : 0;
    }

    /** False if there is no room for it. */
    boolean note(String name) {
        String before = last;
        int start = startOf(name);
        if (name.length() - start == before.length() && (start == 0 ? name.equals(before) : name.endsWith(before))) {
            return true;
        }
        boolean fits = add(hashes(name));
        last = name.substring(start);
        return fits;
    }

    private synchronized boolean add(int[] hashes) {
        if (known.size() > most) {
            return false;
        }
        for (int hash : hashes) {
            if (known.add(hash)) {
                unwritten.append(Integer.toHexString(hash)).append(' ');
            }
        }
        if (ending || unwritten.length() > BATCH) {
            write();
        }
        return true;
    }

    /** From here on, the JVM may halt at any time. */
    synchronized void end() {
        ending = true;
        write();
    }

    private void write() {
        if (unwritten.length() > 0) {
            log.note(Event.NAMES, unwritten.toString());
            unwritten.setLength(0);
        }
    }
}
