package dev.gcscache.agent;

import java.io.IOException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** What the JDK's methods call. It never throws, and what it does itself is neither noted nor seen by a security manager. */
public final class Probe {
    /** The text of each {@link Event#ABORTED}, and so the subject that a class touches when it leaves a test out. */
    public static final String SKIP = "a skip";

    private static final Act[] ACTS = Act.values();
    static final ThreadLocal<Boolean> BUSY = new ThreadLocal<>();

    private static volatile @Nullable Probe running;

    private final EventLog log;
    private final WatchedPaths watched;
    private final FileActs files;
    private final SettingActs settings;
    private final OtherActs others;
    private volatile Object systemProperties = System.getProperties();
    private volatile @Nullable Object defaultZone;

    /** What a method is about to do. {@link Hook} says with which arguments. */
    public enum Act {
        ASK,
        READ,
        LIST,
        WRITE,
        CREATE,
        OPEN,
        OPEN_AT_RANDOM,
        OPEN_SECURELY,
        COPY,
        MOVE,
        LINK,
        DIAL,
        OPEN_ZIP,
        ASK_ENTRY,
        READ_ENTRY,
        LIST_ENTRIES,
        GET_MANIFEST,
        ASK_MANIFEST,
        ASK_PACKAGE,
        ASK_CLASS_PATH,
        ASK_INFO,
        VARIABLE,
        ALL_VARIABLES,
        PROPERTY,
        SET_PROPERTY,
        ALL_PROPERTIES,
        REPLACE_PROPERTIES,
        LIBRARY_SETTING,
        LIBRARY_PREFIX,
        LIBRARY_LISTING,
        ASK_DATE,
        ASK_INSTANT,
        USE_ZONE,
        CONNECT,
        BEGIN_CONNECT,
        ASK_SYSTEM_TO_CONNECT,
        FINISH_CONNECT,
        CONNECTED,
        REFUSE,
        SEND,
        BIND,
        RESOLVE,
        RESOLVED,
        START,
        LOAD,
        CALL_NATIVE,
        LOAD_TESTCONTAINERS,
        SEEK_DOCKER,
        FIND_DOCKER,
        ASK_DOCKER,
        DOCKER_HOST,
        DOCKER_ID,
        DOCKER_PORT,
        REFLECT,
        INSPECT,
        BEGIN_INITIALISER,
        END_INITIALISER,
        SET_DEFAULT,
        USE_CONTEXT,
        COVER,
        BEGIN_CLASS,
        END_CLASS,
        FAIL,
        SKIP,
        END,
        EXIT,
        SHUT_DOWN
    }

    Probe(EventLog log, WatchedPaths watched, Libraries libraries) {
        this.log = log;
        this.watched = watched;
        PathNotes paths = new PathNotes(log, watched);
        this.files = new FileActs(log, paths, watched);
        this.settings = new SettingActs(log, watched, libraries);
        this.others = new OtherActs(log, paths);
    }

    static void start(EventLog log, WatchedPaths watched, Libraries libraries) {
        running = new Probe(log, watched, libraries);
    }

    /** Stands between {@code System.getSecurityManager} and its callers. */
    public static @Nullable Object unlessBusy(@Nullable Object manager) {
        return manager != null && isBusy() ? null : manager;
    }

    static boolean isBusy() {
        return Boolean.TRUE.equals(BUSY.get());
    }

    /** Returns the first argument, which the method goes on with. */
    public static @Nullable Object on(@Nullable Object first, @Nullable Object second, int act) {
        Probe probe = running;
        if (probe != null) {
            probe.take(first, second, ACTS[act]);
        }
        return first;
    }

    void take(@Nullable Object first, @Nullable Object second, Act act) {
        boolean entered = false;
        try {
            if (matters(first, act) && !isBusy()) {
                entered = true;
                BUSY.set(true);
                note(first, second, act);
            }
        } catch (Throwable e) {
            log.gap = e;
        } finally {
            if (entered) {
                BUSY.set(false);
            }
        }
    }

    /** The JDK calls for every hash table, every jar and every date, so those that do not matter leave first. */
    @SuppressWarnings("ReferenceEquality") // Only the system's own properties matter.
    private boolean matters(@Nullable Object first, Act act) {
        if (log.isFull()) {
            return act == Act.END || act == Act.SHUT_DOWN;
        } else if (act == Act.PROPERTY || act == Act.ALL_PROPERTIES || act == Act.SET_PROPERTY) {
            return first == systemProperties;
        } else if (act == Act.REFLECT || act == Act.INSPECT) {
            return first != null && watched.isOwn((Class<?>) first);
        } else if (act == Act.ASK_ENTRY || act == Act.READ_ENTRY || act == Act.LIST_ENTRIES) {
            return first != null && watched.isJar(((ZipFile) first).getName());
        }
        return act != Act.USE_ZONE || first != defaultZone;
    }

    private void note(@Nullable Object first, @Nullable Object second, Act act)
            throws IOException, ReflectiveOperationException {
        if (act == Act.USE_ZONE) {
            defaultZone = first;
        } else if (act == Act.REPLACE_PROPERTIES && first != null) {
            systemProperties = first;
        }
        ClassActs classes = log.classes;
        if ((classes == null || !classes.note(act, first, second))
                && !settings.note(act, first, second)
                && !files.note(act, first, second)) {
            others.note(act, first, second);
        }
    }
}
