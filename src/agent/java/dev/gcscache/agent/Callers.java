package dev.gcscache.agent;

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
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            if (!isOfJdk(frame.getClassName())) {
                return frame.getClassName();
            }
        }
        return "";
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
