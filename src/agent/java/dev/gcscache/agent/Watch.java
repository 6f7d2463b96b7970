package dev.gcscache.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Notes what one goal does in the JVM of Maven: in its own thread, and in those that its plugin has started. */
public final class Watch implements AutoCloseable {
    /** These describe the JDK or Maven, and a key has what matters of those. */
    private static final String[] OWN_PROPERTIES =
            ("java. javax. jdk. sun. com.sun. file. os. line. path. native. stdin. stdout. stderr. user.dir user.home user.language"
                            + " user.country user.timezone http. https. env. maven. plexus. sisu. guice aether. org.slf4j."
                            + " org.eclipse.sisu. classworlds. jansi. library. style. gcs-cache. jaxp. org.xml. org.w3c.")
                    .split(" ", -1);

    private static final List<Watch> OPEN = new CopyOnWriteArrayList<>();

    private static final ThreadLocal<@Nullable Watch> CURRENT = new InheritableThreadLocal<@Nullable Watch>() {
        @Override
        protected @Nullable Watch childValue(@Nullable Watch parent) {
            return parent == null || Callers.areMaven() ? null : parent;
        }
    };

    /**
     * By a plugin and a folder, what its executions have read and a later one may take from a static field. A module's own files are
     * under its folder, and all others under the checkout's.
     */
    private static final Map<String, Set<String>> KEPT = new ConcurrentHashMap<>();

    private final Thread thread = Thread.currentThread();
    private final @Nullable Watch outer = CURRENT.get();
    private final String plugin;
    private final String module;
    private final String buildDirectory;
    private final List<Path> parents;
    private final UnaryOperator<String[]> launcher;
    private final EventLog log;
    private final Probe probe;

    /**
     * Starts to watch this thread. The events go into the folder, as those of a fork do.
     *
     * @param parents the checkout, and then the folders whose modules this one inherits reads from
     * @param isShared tells the paths that later executions of the plugin inherit
     * @param launcher gets each command that the goal starts, and gives the one to start
     */
    public Watch(
            Path folder,
            String plugin,
            List<Path> parents,
            Path module,
            Path buildDirectory,
            Predicate<String> isShared,
            UnaryOperator<String[]> launcher)
            throws IOException {
        this.plugin = plugin;
        this.module = module + File.separator;
        this.buildDirectory = buildDirectory + File.separator;
        this.launcher = launcher;
        this.parents = parents;
        this.log = EventLog.begin(folder, System.currentTimeMillis(), (event, text) -> admits(event, text, isShared));
        this.probe = new Probe(log, new WatchedPaths(folder.resolve(Event.WATCHED)), Libraries.NONE);
        OPEN.add(this);
        CURRENT.set(this);
    }

    /** What Maven does for the goal is no input, since the key has the plugin and the dependencies. */
    private boolean admits(char event, String text, Predicate<String> isShared) {
        Watch own = CURRENT.get();
        if (own != null
                && !own.equals(this)
                && OPEN.contains(own)
                && (text + File.separator).startsWith(own.buildDirectory)) {
            // A thread that a goal beside this one has started is working for that goal.
            return false;
        } else if (!text.startsWith(module) && Callers.areMaven()) {
            return false;
        } else if (event == Event.VARIABLE) {
            // These of Plexus copy all variables, which is an event of its own, by asking for each name.
            return !Callers.nearest().matches(".*\\.(CommandLineUtils|OperatingSystemUtils)");
        } else if ((event == Event.READ || event == Event.ASKED || event == Event.LISTED)
                && !log.has(Event.WROTE, text)
                && isShared.test(text)
                // Each compilation has a file manager of its own.
                && (text.startsWith(module) || !Callers.nearestIs(PathNotes.JAVAC_FILES))) {
            keptFor(text).add(event + text);
        } else if (event == Event.WROTE) {
            keptFor(text).remove(Event.ASKED + text);
        }
        return true;
    }

    private Set<String> keptFor(String path) {
        return kept((path + File.separator).startsWith(module) ? module : parents.get(0) + File.separator);
    }

    private Set<String> kept(String folder) {
        return KEPT.computeIfAbsent(plugin + " " + folder, key -> ConcurrentHashMap.newKeySet());
    }

    /** Whether a class file, as Latin-1 text, may look at the clock. */
    public static boolean mayAskForDate(String classFile) {
        return ClockCall.mayBeIn(classFile);
    }

    /** Whether a property is one that no goal's result depends on. */
    public static boolean isOfMachine(String property) {
        for (String start : OWN_PROPERTIES) {
            if (property.startsWith(start)) {
                return true;
            }
        }
        return false;
    }

    /** Makes the JDK's methods call a copy of {@link Bridge}. Call once. */
    @SuppressWarnings("unchecked")
    public static void install(Instrumentation jvm, Class<?> bridge)
            throws ReflectiveOperationException, UnmodifiableClassException {
        Probe.Act[] all = Probe.Act.values();
        Object acts = Array.newInstance(BiFunction.class, all.length);
        for (int number = 0; number < all.length; number++) {
            Probe.Act act = all[number];
            BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> call =
                    (first, second) -> OPEN.isEmpty() ? first : on(first, second, act);
            Array.set(acts, number, call);
        }
        // A new thread must not load this class, since loading it may call here again.
        Callers.areMaven();
        bridge.getField("acts").set(null, acts);
        List<Class<?>> types = new ArrayList<>();
        for (String name : Hook.classesInMaven()) {
            try {
                types.add(Class.forName(name.replace('/', '.'), false, null));
            } catch (ClassNotFoundException ofAnotherJdk) {
                // Each system and each release has only some of them.
            }
        }
        // A transformer that stayed would slow the loading of every class.
        Weaver weaver = Weaver.inMaven(bridge.getName().replace('.', '/'));
        jvm.addTransformer(weaver, true);
        try {
            jvm.retransformClasses(types.toArray(new Class<?>[0]));
        } finally {
            jvm.removeTransformer(weaver);
        }
        weaver.check();
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object on(@Nullable Object first, @Nullable Object second, Probe.Act act) {
        if (act == Probe.Act.PROPERTY && isOfMachine(second instanceof String ? (String) second : "")) {
            return first;
        }
        Thread thread = Thread.currentThread();
        Watch own = CURRENT.get();
        if (own != null && own.thread == thread) {
            return own.take(first, second, act);
        }
        // A pool may outlive the goal that made it, and serve any goal of that plugin.
        boolean servesAll = thread instanceof ForkJoinWorkerThread
                && ((ForkJoinWorkerThread) thread).getPool() == ForkJoinPool.commonPool();
        Object result = first;
        for (Watch open : OPEN) {
            if (servesAll || (own != null && own.plugin.equals(open.plugin))) {
                result = open.take(result, second, act);
            }
        }
        return result;
    }

    private @Nullable Object take(@Nullable Object first, @Nullable Object second, Probe.Act act) {
        // The launcher may start a program itself.
        if (act != Probe.Act.START || first == null || Probe.isBusy()) {
            probe.take(first, second, act);
            return first;
        }
        Probe.BUSY.set(true);
        try {
            return launcher.apply((String[]) first);
        } catch (RuntimeException e) {
            log.gap = e;
            return first;
        } finally {
            Probe.BUSY.set(false);
        }
    }

    @Override
    public void close() throws IOException {
        Set<String> inherited = new HashSet<>();
        parents.forEach(parent -> inherited.addAll(kept(parent + File.separator)));
        for (String read : inherited) {
            char event = read.charAt(0);
            if (!read.startsWith(module, 1)) {
                probe.take(
                        read.substring(1),
                        null,
                        event == Event.READ ? Probe.Act.READ : event == Event.ASKED ? Probe.Act.ASK : Probe.Act.LIST);
            }
        }
        OPEN.remove(this);
        CURRENT.set(outer);
        log.close();
    }
}
