package dev.gcscache.agent;

import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;

/** Starts the agent. Whatever goes wrong, the tests run; the log then lacks {@link Event#STARTED}. */
public final class Agent {
    private Agent() {}

    /** The log is written into the folder, whose URI spells any name in any locale. */
    public static void premain(String folder, Instrumentation jvm) {
        try {
            long began = System.currentTimeMillis();
            Probe.BUSY.set(true);
            // From here on, a security manager that the command line has named does not see the agent.
            Weaver weaver = new Weaver();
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
            WatchedPaths watched = new WatchedPaths(place.resolve(Event.WATCHED));
            EventLog log = new EventLog(place);
            log.note(Event.BEGAN, String.valueOf(began));
            log.note(Event.JAVA_HOME, System.getProperty("java.home"));
            log.note(Event.STARTED, System.getProperty("java.io.tmpdir"));
            weaver.start(log, watched);
            Probe.start(log, watched);
        } catch (Throwable unobserved) {
            // Even a message would reach Surefire's channel.
        } finally {
            Probe.BUSY.set(false);
        }
    }
}
