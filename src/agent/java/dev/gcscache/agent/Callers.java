package dev.gcscache.agent;

import java.util.ArrayList;
import java.util.List;

/** Looks at the stack, which is slow, and so is for rare events. */
final class Callers {
    private static final String[] JDK = {"java.", "javax.", "jdk.", "sun.", "com.sun.management.", "dev.gcscache.agent."
    };

    private Callers() {}

    static boolean isOfJdk(String className) {
        for (String prefix : JDK) {
            if (className.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the code that called the JDK is in this package. */
    static boolean nearestIs(String prefix) {
        return nearest().startsWith(prefix);
    }

    /** The class that called the JDK, or nothing. */
    static String nearest() {
        List<StackTraceElement> callers = all();
        return callers.isEmpty() ? "" : callers.get(0).getClassName();
    }

    /** The methods outside the JDK that have led here, the nearest first. */
    static List<StackTraceElement> all() {
        List<StackTraceElement> callers = new ArrayList<>();
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            if (!isOfJdk(frame.getClassName())) {
                callers.add(frame);
            }
        }
        return callers;
    }

    /** Whether Maven's resolver, or the loading of a plugin's classes, is at work in this thread. */
    static boolean areMaven() {
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            if (frame.getClassName().startsWith("org.eclipse.aether.")
                    || frame.getClassName().startsWith("org.codehaus.plexus.classworlds.realm.")) {
                return true;
            }
        }
        return false;
    }

    /** Whether a class or a method of the JDK is on the way from that code to here. */
    static boolean include(String name) {
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            if (!isOfJdk(frame.getClassName())) {
                return false;
            } else if ((frame.getClassName() + "." + frame.getMethodName()).startsWith(name)) {
                return true;
            }
        }
        return false;
    }
}
