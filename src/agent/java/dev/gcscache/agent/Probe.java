package dev.gcscache.agent;

import java.util.Properties;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** What the JDK's methods call. It never throws, and what it does itself is not noted. */
public final class Probe {
    private static final ThreadLocal<Boolean> BUSY = new ThreadLocal<>();
    private static final Properties SYSTEM = System.getProperties();

    private static volatile @Nullable EventLog log;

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
        VARIABLE,
        ALL_VARIABLES,
        PROPERTY,
        ALL_PROPERTIES,
        REPLACE_PROPERTIES,
        CONNECT,
        BIND,
        RESOLVE,
        START,
        LOAD,
        CALL_NATIVE,
        CONTAINER,
        BEGIN_CLASS,
        END_CLASS,
        FAIL,
        END,
        EXIT,
        SHUT_DOWN
    }

    private Probe() {}

    static void start(EventLog opened) {
        log = opened;
    }

    /** The JDK calls this for every hash table and every jar, so those that do not matter leave first. */
    @SuppressWarnings("ReferenceEquality") // Only the system's own properties matter.
    public static void on(@Nullable Object first, @Nullable Object second, Act act) {
        EventLog open = log;
        if (open == null || ((act == Act.PROPERTY || act == Act.ALL_PROPERTIES) && first != SYSTEM)) {
            return;
        }
        boolean entered = false;
        try {
            boolean ofJar = act == Act.ASK_ENTRY || act == Act.READ_ENTRY || act == Act.LIST_ENTRIES;
            if ((!ofJar || (first != null && open.watchesJar(((ZipFile) first).getName()))) && BUSY.get() == null) {
                entered = true;
                BUSY.set(true);
                if (!FileActs.note(act, first, second, open)) {
                    OtherActs.note(act, first, second, open);
                }
            }
        } catch (Throwable e) {
            open.gap = e;
        } finally {
            if (entered) {
                BUSY.remove();
            }
        }
    }
}
