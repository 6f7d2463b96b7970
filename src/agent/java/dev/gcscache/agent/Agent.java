package dev.gcscache.agent;

import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/** Starts the agent. Whatever goes wrong, the tests run; the log then lacks {@link Event#STARTED}. */
public final class Agent {
    /** A lambda would cost each fork the start of the JDK's method handles. */
    private static final BiPredicate<Character, String> ALL = new BiPredicate<Character, String>() {
        @Override
        public boolean test(Character event, String text) {
            return true;
        }
    };

    private Agent() {}

    /** The log is written into the folder, whose URI spells any name in any locale. */
    public static void premain(String folder, Instrumentation jvm) {
        try {
            long began = System.currentTimeMillis();
            Probe.BUSY.set(true);
            // From here on, a security manager that the command line has named does not see the agent.
            Weaver weaver = Weaver.inFork();
            jvm.addTransformer(weaver, true);
            List<Class<?>> loaded = new ArrayList<>();
            for (Class<?> type : jvm.getAllLoadedClasses()) {
                if (type.getClassLoader() == null
                        && !Hook.of(type.getName().replace('.', '/')).isEmpty()) {
                    loaded.add(type);
                }
            }
            jvm.retransformClasses(loaded.toArray(new Class<?>[0]));
            Path place = Paths.get(URI.create(folder));
            Libraries libraries = Libraries.read(place.resolve(Libraries.FILE));
            WatchedPaths watched = new WatchedPaths(place.resolve(Event.WATCHED));
            EventLog log = EventLog.begin(place, began, ALL);
            if (watched.hasEntries()) {
                log.classes = new ClassActs(
                        jvm, log.file.resolveSibling(log.file.getFileName() + Journal.SUFFIX), watched, libraries);
            }
            weaver.start(log, watched, libraries);
            Probe.start(log, watched, libraries);
        } catch (Throwable unobserved) {
            // Even a message would reach Surefire's channel.
        } finally {
            Probe.BUSY.set(false);
        }
    }
}
