package dev.gcscache.agent;

import static dev.gcscache.agent.OtherActs.SUREFIRE;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns what the JDK and the known libraries do with variables and properties into events. */
final class SettingActs {

    private final EventLog log;
    private final WatchedPaths watched;
    private final Libraries libraries;

    /** The properties that Surefire has just listed for a report in this thread, and is about to ask for. */
    private static final ThreadLocal<Set<String>> LISTED = new ThreadLocal<>();

    SettingActs(EventLog log, WatchedPaths watched, Libraries libraries) {
        this.log = log;
        this.watched = watched;
        this.libraries = libraries;
    }

    /** False for an act of another kind. */
    boolean note(Probe.Act act, @Nullable Object first, @Nullable Object second) {
        switch (act) {
            case VARIABLE:
                noteName(Event.VARIABLE, String.valueOf(first));
                break;
            case PROPERTY:
                if (!isListed(String.valueOf(second))
                        && !log.has(Event.PROPERTY, String.valueOf(second))
                        && !isForReport()) {
                    noteName(Event.PROPERTY, String.valueOf(second));
                }
                break;
            case SET_PROPERTY:
                // It returns the earlier value. Surefire sets each that the tests are to have.
                if (!log.has(Event.PROPERTY, String.valueOf(second)) && !Callers.nearestIs(SUREFIRE)) {
                    noteName(Event.PROPERTY, String.valueOf(second));
                }
                break;
            case ALL_VARIABLES:
                if (!log.has(Event.ALL_VARIABLES, "") && !passes(Libraries.ALL, Callers.all())) {
                    log.note(Event.ALL_VARIABLES, "");
                }
                break;
            case ALL_PROPERTIES:
                noteAllProperties();
                break;
            case REPLACE_PROPERTIES:
                log.note(Event.ALL_PROPERTIES, "");
                break;
            case LIBRARY_SETTING:
                log.note(Event.SETTING, Libraries.plain(String.valueOf(first)));
                break;
            case LIBRARY_PREFIX:
                notePrefix(String.valueOf(first));
                break;
            case LIBRARY_LISTING:
                noteListing();
                break;
            default:
                return false;
        }
        return true;
    }

    static void noteAll(EventLog log) {
        log.note(Event.ALL_VARIABLES, "");
        log.note(Event.ALL_PROPERTIES, "");
    }

    /** An item of a list may come from the setting of the whole list. */
    private void notePrefix(String text) {
        int end = 0;
        while (end < text.length() && text.charAt(end) != '[' && text.charAt(end) != '*') {
            end++;
        }
        String name = Libraries.plain(text.substring(0, end));
        if (!name.isEmpty()) {
            log.note(Event.PREFIX, name);
        } else if (!passes(Libraries.ROOT, Callers.all().subList(0, 1))) {
            noteAll(log);
        }
    }

    /** The class that hands out the list passes through the settings itself, so only those who ask for it are judged. */
    private void noteListing() {
        List<StackTraceElement> callers = Callers.all();
        String lister = callers.get(0).getClassName();
        int asker = 0;
        while (asker < callers.size() && callers.get(asker).getClassName().equals(lister)) {
            asker++;
        }
        if (!passes(Libraries.ALL, callers.subList(asker, callers.size()))) {
            noteAll(log);
        }
    }

    private void noteName(char event, String name) {
        if (log.has(event, name)) {
            return;
        }
        // The stack is slow, and most names are not set.
        boolean isSet = (event == Event.VARIABLE
                        ? System.getenv(name)
                        : System.getProperties().get(name))
                != null;
        if (!name.isEmpty() && (libraries.mayPass(name) || (isSet && libraries.mayPass(Libraries.ANY)))) {
            List<StackTraceElement> callers = Callers.all();
            if (passes(name, callers) || passes(Libraries.ANY, callers)) {
                return;
            }
        }
        log.note(event, name);
    }

    private boolean passes(String setting, List<StackTraceElement> callers) {
        return libraries.passes(setting, callers, watched);
    }

    private void noteAllProperties() {
        List<StackTraceElement> callers = Callers.all();
        String caller = callers.isEmpty() ? "" : callers.get(0).getClassName();
        // Surefire copies them all into its reports.
        if (!caller.startsWith(SUREFIRE) && !passes(Libraries.ALL, callers)) {
            log.note(Event.ALL_PROPERTIES, "");
        } else if (caller.startsWith(SUREFIRE) && Callers.include("sun.management.RuntimeImpl.getSystemProperties")) {
            LISTED.set(new HashSet<>(System.getProperties().stringPropertyNames()));
        }
        String entry = watched.originOf(caller.replace('.', '/'));
        if (entry != null) {
            log.note(Event.OWN_PROPERTIES, entry);
        }
    }

    /** Surefire asks for each property to list it in its reports. Older versions do that without the JDK's help. */
    private static boolean isForReport() {
        return Callers.nearestIs(SUREFIRE)
                && (Callers.include("sun.management.RuntimeImpl.getSystemProperties")
                        || Callers.nearestIs(SUREFIRE + "booter.ForkingRunListener"));
    }

    /** It does so after each class, and this mostly spares the look at the stack. */
    private boolean isListed(String name) {
        Set<String> names = LISTED.get();
        if (names != null && !names.remove(name)) {
            LISTED.remove();
            return false;
        }
        return names != null;
    }
}
