package dev.gcscache.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

/** Follows the test classes of a fork, and the project's own code that each of them loads, runs and reflects on. */
final class ClassActs {

    private static final String CLASS = ".class";

    /** Each of these classes shows that the tests cannot be taken apart. */
    private static final Map<String, String> SIGNS = new HashMap<>();

    static {
        SIGNS.put("org/junit/runners/Suite$SuiteClasses", "one of them is a suite");
        SIGNS.put("org/junit/platform/suite/engine/SuiteTestDescriptor", "one of them is a suite");
        SIGNS.put("org/testng/TestNG", "they use TestNG");
        SIGNS.put(
                "org/apache/maven/surefire/junitcore/JUnitCoreProvider",
                "Surefire's provider for JUnit 4.7 tells too late when a class begins");
        SIGNS.put("org/junit/jupiter/engine/discovery/DefaultClassOrdererContext", "a ClassOrderer fixes their order");
    }

    final Subjects subjects;

    private final Scopes scopes = new Scopes();
    private final Statics statics;
    private final WatchedPaths watched;
    private final Libraries libraries;
    private final Path file;
    private final Set<String> unwoven = Collections.newSetFromMap(new ConcurrentHashMap<String, Boolean>());
    private final Set<String> ofLibraries = Collections.newSetFromMap(new ConcurrentHashMap<String, Boolean>());
    private final Map<String, Leftovers> running = new ConcurrentHashMap<>();
    private final List<String> testSets = new ArrayList<>();
    private final SpringContexts contexts = new SpringContexts();
    private final Set<String> lasting = new HashSet<>();
    private int unchecked;
    private boolean hasBegun;

    ClassActs(Instrumentation jvm, Path file, WatchedPaths watched, Libraries libraries) {
        this.statics = new Statics(jvm);
        this.subjects = new Subjects(scopes, watched, libraries);
        this.watched = watched;
        this.libraries = libraries;
        this.file = file;
    }

    /** Whether the reading of a file in one of the project's entries is noted here, and so need not count whole. */
    boolean takesRead(String entry, String name) {
        if (!name.endsWith(CLASS) || name.startsWith("META-INF") || name.endsWith("-info.class") || scopes.hasEnded()) {
            return false;
        }
        String type = name.substring(0, name.length() - CLASS.length()).replace(File.separatorChar, '/');
        if (!entry.equals(watched.originOf(type))) {
            return false;
        }
        boolean loads = false;
        boolean feeds = false;
        boolean scans = false;
        boolean inJdk = true;
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            String caller = frame.getClassName();
            inJdk &= Callers.isOfJdk(caller);
            loads |= inJdk && frame.getMethodName().equals("defineClass");
            feeds |= caller.startsWith("java.util.ServiceLoader") || caller.startsWith("java.util.ResourceBundle");
            scans |= libraries.scansClasses(caller);
        }
        if (loads || scans) {
            int number = scopes.numberOf(type, entry);
            synchronized (scopes) {
                scopes.base().feeds |= feeds;
                scopes.base()
                        .scanned
                        .set(number, !loads || scopes.base().scanned.get(number));
            }
        }
        if (loads) {
            unwoven.add(type);
        }
        return loads || scans;
    }

    void noteLoading(String type) {
        String objection = SIGNS.get(type);
        if (objection != null) {
            scopes.object(objection);
        }
    }

    /** For one of the project's classes. If it throws, the class counts whole. */
    byte[] weave(byte[] bytes, String type, String entry, ClassLoader loader) throws ClassNotFoundException {
        int number = scopes.numberOf(type, entry);
        scopes.use(number, false);
        unwoven.add(type);
        Weaver.checkReach(loader);
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        CodeWeaver weaver = new CodeWeaver(writer, scopes, type, number);
        reader.accept(weaver, 0);
        byte[] woven = writer.toByteArray();
        if (weaver.hasState) {
            statics.add(type, loader, weaver.hasInitialiser);
        }
        unwoven.remove(type);
        return woven;
    }

    /** False for an act that others have to see. */
    boolean note(Probe.Act act, @Nullable Object first, @Nullable Object second)
            throws IOException, ReflectiveOperationException {
        switch (act) {
            case REFLECT:
            case INSPECT:
                Integer type = first == null
                        ? null
                        : scopes.find(((Class<?>) first).getName().replace('.', '/'));
                if (type != null && !Boolean.TRUE.equals(Heap.LOOKING.get())) {
                    scopes.use(type, act == Probe.Act.REFLECT);
                }
                return true;
            case BEGIN_INITIALISER:
                beginInitialiser(String.valueOf(first));
                return true;
            case END_INITIALISER:
                end("/" + first);
                statics.initialised(String.valueOf(first));
                return true;
            case SET_DEFAULT:
                for (Leftovers scope : running.values()) {
                    scope.beforeSetting(first);
                }
                return true;
            case USE_CONTEXT:
                leave(scopes.base(), Collections.singleton(contexts.nameOf(Objects.requireNonNull(first))));
                return true;
            case COVER:
                addProbes(Objects.requireNonNull(first));
                return true;
            default:
                noteShared(act, first, second);
                return false;
        }
    }

    private void noteShared(Probe.Act act, @Nullable Object first, @Nullable Object second) throws IOException {
        if (act == Probe.Act.BEGIN_CLASS || act == Probe.Act.END_CLASS) {
            String name = String.valueOf(first == null ? second : first);
            noteTestSet(act == Probe.Act.BEGIN_CLASS, name.substring(0, (name + "$").indexOf('$')));
        } else if (act == Probe.Act.FAIL) {
            scopes.base().failed = true;
        } else if (act == Probe.Act.SET_PROPERTY && !(watched.hasReadOwnClass() && isSetByProject())) {
            ofLibraries.add(String.valueOf(second));
        } else if (act == Probe.Act.SET_PROPERTY) {
            ofLibraries.remove(String.valueOf(second));
        } else if ((act == Probe.Act.END || act == Probe.Act.SHUT_DOWN) && !scopes.hasEnded()) {
            finish();
        }
    }

    /** The project's code may go through a helper of a library. What the JDK sets is its own affair. */
    private boolean isSetByProject() {
        int helpers = 0;
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            String caller = frame.getClassName();
            if (watched.originOf(caller.replace('.', '/')) != null) {
                return true;
            } else if (Callers.isOfJdk(caller)
                    ? !caller.matches("dev.gcscache.agent.*|java.util.(Properties|Hashtable)|java.lang.System")
                    : ++helpers > 2) {
                return false;
            }
        }
        return false;
    }

    private void beginInitialiser(String type) {
        Integer number = scopes.find(type);
        if (number != null) {
            scopes.use(number, false);
        }
        running.put("/" + type, new Leftovers(scopes.begin(type, true)));
    }

    private synchronized void noteTestSet(boolean begins, String name) {
        if (begins && testSets.isEmpty()) {
            if (!hasBegun) {
                hasBegun = true;
                Set<String> early = new HashSet<>();
                statics.addChanged(early, true);
                leave(scopes.base(), early);
            }
            Scope scope = scopes.begin(name, false);
            scope.millis = -System.nanoTime() / 1_000_000;
            running.put(name, new Leftovers(scope));
        } else if (begins && !testSets.get(0).equals(name)) {
            scopes.object("they run side by side, or as a suite");
        }
        if (begins) {
            testSets.add(name);
        } else if (testSets.remove(name) && testSets.isEmpty()) {
            Scope scope = scopes.base();
            scope.millis += System.nanoTime() / 1_000_000;
            scope.unchecked = unchecked;
            unchecked = statics.addChanged(scope.changed, false) ? 0 : unchecked + 1;
            end(name);
            noteThreads();
        }
    }

    /** A thread that outlives a test class may serve later ones from inside a method, whose start they do not see. */
    private void noteThreads() {
        for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
            for (StackTraceElement frame : stack) {
                Integer type = scopes.find(frame.getClassName().replace('.', '/'));
                if (type != null && lasting.add(type + " " + frame.getMethodName())) {
                    countForAll(type + " " + frame.getMethodName() + "(");
                }
            }
        }
    }

    private void countForAll(String start) {
        synchronized (scopes) {
            List<String> methods = scopes.journal.methods;
            for (int at = 0; at < methods.size(); at++) {
                if (methods.get(at).startsWith(start)) {
                    scopes.journal.scopes.get(0).ran.set(at);
                }
            }
        }
    }

    private void end(String name) {
        Leftovers ending = running.remove(name);
        if (ending != null) {
            leave(ending.scope(), ending.find(ofLibraries));
            scopes.end(ending.scope());
        }
    }

    private void leave(Scope scope, Set<String> states) {
        synchronized (scopes) {
            scope.leaves.addAll(states);
        }
    }

    private void addProbes(Object data) throws ReflectiveOperationException {
        String type = (String) data.getClass().getMethod("getName").invoke(data);
        if (watched.originOf(type) != null) {
            scopes.addProbes(
                    type, (boolean[]) data.getClass().getMethod("getProbes").invoke(data));
        }
    }

    private void finish() throws IOException {
        if (unchecked > 0) {
            Scope last = scopes.journal.scopes.get(0);
            last.unchecked = unchecked;
            statics.addChanged(last.changed, true);
        }
        scopes.journal.unfollowed.addAll(unwoven);
        scopes.write(file);
    }
}
