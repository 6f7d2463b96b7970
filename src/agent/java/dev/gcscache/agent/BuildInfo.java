package dev.gcscache.agent;

/** Spring Boot reads build-info.properties and git.properties as it starts, and hands their values only to those who ask for them. */
final class BuildInfo {
    private BuildInfo() {}

    /** Whether that is why the path is being read. */
    static boolean isLoading(String path) {
        if (path.endsWith(".properties")) {
            for (StackTraceElement frame : Callers.all()) {
                String type = frame.getClassName();
                // Whatever else reads on the way, such as a class that is loaded meanwhile, has a use of its own.
                if (!type.startsWith("org.springframework.core.io.")) {
                    return type.equals("org.springframework.boot.autoconfigure.info.ProjectInfoAutoConfiguration");
                }
            }
        }
        return false;
    }
}
