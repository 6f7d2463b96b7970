package dev.gcscache.agent;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tells which scopes touch a file or a setting, and whether the project's own code asks for it, or a library that may keep it. */
final class Subjects {

    private static final String TOUCHES =
            "" + Event.READ + Event.ASKED + Event.LISTED + Event.WROTE + Event.ABSENT + Event.PROPERTY
                    + Event.ALL_PROPERTIES + Event.VARIABLE + Event.PROGRAM + Event.ABORTED + Event.DOCKER_SOUGHT;

    /** These parts of the JDK keep no answer. */
    private static final String[] PLAIN =
            ("dev.gcscache.agent. java.io. java.nio. sun.nio.fs. sun.nio.ch. java.lang. java.net.URL sun.net.www. jdk.internal.loader."
                            + " jdk.internal.module. sun.misc.URLClassPath java.util.zip. java.util.jar. java.util.stream. java.util.Scanner"
                            + " java.util.Iterator java.util.Spliterator java.util.ArrayList java.util.Optional"
                            + " java.util.Properties java.util.Hashtable java.util.Collections java.security.AccessController")
                    .split(" ", -1);

    /** What these methods read serves the JVM for good. */
    private static final List<String> ONCE = Arrays.asList("<clinit>", "loadClass", "defineClass");

    /** The stack is slow, and a framework asks for thousands of settings. Past this many, each counts as kept. */
    private static final int SETTINGS = 500;

    private static final int LOOKS_IN_A_SCOPE = 8;
    private static final int LONGEST = 10_000;

    private final Map<String, Subject> known = new ConcurrentHashMap<>();
    private final Scopes scopes;
    private final WatchedPaths watched;
    private final Libraries libraries;
    private int settings;

    private static final class Subject {
        int number;
        int looks;
        boolean isKept;
        boolean wrote;
        Scope @Nullable [] lastSeen;
    }

    Subjects(Scopes scopes, WatchedPaths watched, Libraries libraries) {
        this.scopes = scopes;
        this.watched = watched;
        this.libraries = libraries;
    }

    /** Call each time that an event happens, also if it has been noted before. */
    @SuppressWarnings("ReferenceEquality")
    void touch(char event, String text) {
        if (TOUCHES.indexOf(event) < 0
                || text.length() > LONGEST
                || (event == Event.ASKED && text.endsWith(".class"))) {
            return;
        }
        Scope[] open = scopes.open();
        Subject subject = known.get(text);
        // A library may read what the project's code has just read.
        if (subject != null
                && subject.lastSeen == open
                && (event == Event.WROTE
                        ? subject.wrote
                        : subject.isKept
                                || subject.looks
                                        >= (event == Event.READ || event == Event.PROPERTY ? LOOKS_IN_A_SCOPE : 1))) {
            return;
        }
        boolean isSetting = event == Event.PROPERTY || event == Event.VARIABLE;
        boolean keeps = event != Event.WROTE
                && (subject == null || !subject.isKept)
                && ((isSetting && subject == null && ++settings > SETTINGS)
                        || !watched.hasReadOwnClass()
                        || !isAskedDirectly());
        if (keeps && subject != null && event == Event.PROPERTY && Callers.nearestIs(OtherActs.SUREFIRE)) {
            // It lists all properties in the report of each class.
            return;
        }
        synchronized (scopes) {
            note(subjectOf(text), open, event == Event.WROTE, keeps);
        }
    }

    private Subject subjectOf(String text) {
        Subject subject = known.get(text);
        if (subject == null) {
            subject = new Subject();
            subject.number = scopes.journal.subjects.size();
            scopes.journal.subjects.add(text);
            known.put(text, subject);
        }
        return subject;
    }

    @SuppressWarnings("ReferenceEquality")
    private void note(Subject subject, Scope[] open, boolean writes, boolean keeps) {
        if (subject.lastSeen != open) {
            subject.lastSeen = open;
            subject.looks = 0;
            subject.wrote = false;
        }
        subject.looks += writes ? 0 : 1;
        subject.wrote |= writes;
        subject.isKept |= keeps;
        for (Scope scope : open) {
            scope.touched.set(subject.number);
            if (writes) {
                scope.wrote.set(subject.number);
            }
        }
        if (keeps) {
            scopes.base().kept.set(subject.number);
        }
    }

    private boolean isAskedDirectly() {
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            String type = frame.getClassName();
            if (watched.originOf(type.replace('.', '/')) != null) {
                return true;
            } else if (ONCE.contains(frame.getMethodName()) || !(isPlain(type) || libraries.readsAfresh(type))) {
                return false;
            }
        }
        return false;
    }

    private static boolean isPlain(String type) {
        for (String start : PLAIN) {
            if (type.startsWith(start)) {
                return true;
            }
        }
        return false;
    }
}
