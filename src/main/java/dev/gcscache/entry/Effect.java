package dev.gcscache.entry;

import java.util.Map;

/**
 * Something that another plugin's execution did to the project, and that a hit does again.
 *
 * @param step the execution and its goal
 * @param subject a path, or the name of a property
 * @param details a resource's settings, an artifact's type and classifier, or a property's value
 */
public record Effect(String step, Kind kind, String subject, Map<String, String> details) {
    public static final String VALUE = "value";
    public static final String TYPE = "type";
    public static final String CLASSIFIER = "classifier";
    public static final String TARGET_PATH = "targetPath";
    public static final String FILTERING = "filtering";

    /** These two hold a pattern on each line. */
    public static final String INCLUDES = "includes";

    public static final String EXCLUDES = "excludes";

    /** What can be done again. */
    public enum Kind {
        SOURCES,
        TEST_SOURCES,
        RESOURCES,
        TEST_RESOURCES,
        ARTIFACT,
        PROPERTY,
        /** This and the next are only in the result of a goal. */
        MAIN_ARTIFACT,
        POM
    }

    /** Empty where there is none. */
    public String detail(String name) {
        return details.getOrDefault(name, "");
    }
}
