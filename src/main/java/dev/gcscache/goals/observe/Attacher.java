package dev.gcscache.goals.observe;

import com.sun.tools.attach.VirtualMachine;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** Loads itself into a JVM as an agent, only to get its {@link Instrumentation}. It is alone in its jar. */
public final class Attacher {
    @SuppressWarnings("NonFinalStaticField") // The JVM has no other way to hand it over.
    public static volatile @Nullable Instrumentation jvm;

    private Attacher() {}

    public static void agentmain(String none, Instrumentation attached) {
        jvm = attached;
    }

    /** The arguments are the id of the process, and this jar. */
    public static void main(String... arguments) throws Exception {
        VirtualMachine machine = VirtualMachine.attach(arguments[0]);
        try {
            machine.loadAgent(arguments[1]);
        } finally {
            machine.detach();
        }
    }
}
