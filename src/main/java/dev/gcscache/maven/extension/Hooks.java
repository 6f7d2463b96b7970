package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenServices;
import org.apache.maven.execution.MavenSession;
import org.slf4j.LoggerFactory;

/** Chooses the way by which executions reach an interceptor. */
public final class Hooks {
    private Hooks() {}

    /** Call before the first execution. Of a class loader's interceptors, the first that covers an execution gets it. */
    public static void install(Interceptor interceptor, MavenSession session, MavenServices services) {
        boolean decorates = PluginManagerDecorator.isInUse(services);
        LoggerFactory.getLogger(Hooks.class)
                .debug(
                        "gcs-cache meets executions through {}.",
                        decorates ? "the plugin manager" : "their descriptors");
        if (decorates) {
            PluginManagerDecorator.add(interceptor, session);
        } else {
            DescriptorSwap.add(interceptor, session, services);
        }
    }
}
