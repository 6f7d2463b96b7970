package dev.gcscache.goals.rules;

import java.util.stream.Stream;

/** What a rule can say about a parameter, a path or an expression. Each is a field of the rule's JSON. */
public enum Role {
    INPUTS("inputs"),
    COMPILE_CLASS_PATH("compileClassPath"),
    RUNTIME_CLASS_PATH("runtimeClassPath"),
    /** Coordinates that the plugin resolves itself. */
    ARTIFACTS("artifacts"),
    VALUES("values"),
    VARIABLES("variables"),
    ENVIRONMENT("environment"),
    OUTPUTS("outputs"),
    /** Where it may add files beside those of others. */
    SIDE_OUTPUTS("sideOutputs"),
    /** Files of earlier goals that it replaces. They are inputs as it finds them. */
    REWRITES("rewrites"),
    /** The plugin's notes for its next run. */
    STATE("state"),
    /** A file in which the plugin lists its outputs. */
    OUTPUT_LIST("outputList"),
    SCRATCH("scratch"),
    /** Outputs that hold the checkout's path. */
    RELOCATE("relocate"),
    /** Outputs that differ from run to run. */
    VARYING("varying"),
    /** Outputs that a hit gives an old time, so that the plugin's own check takes them for outdated. */
    BACKDATE("backdate"),
    /** Variables and properties that it may ask for without consequence. */
    IGNORE_VARIABLES("ignoreVariables"),
    /** Methods of libraries that look a setting up in their own copy, by the name that is their first parameter. */
    READS_SETTING("readsSetting"),
    /** The same for all settings below that name. */
    BINDS_SETTINGS("bindsSettings"),
    /** Methods that hand out all that such a copy holds. */
    LISTS_SETTINGS("listsSettings"),
    /** Code that goes through all settings and uses none, each with the names that it also asks for without consequence. */
    PASSES_SETTINGS("passesSettings"),
    /** Classes of libraries that read a file or a setting each time, and keep nothing for later test classes. */
    READS_AFRESH("readsAfresh"),
    /** Classes of libraries that read class files without their code. */
    SCANS_CLASSES("scansClasses"),
    /** What it may start unwatched. */
    PROGRAMS("programs"),
    /** What it may connect to. */
    HOSTS("hosts"),
    /** The images that tests may start by a tag. */
    IMAGES("images"),
    SKIP("skip"),
    IGNORE("ignore");

    private final String field;

    Role(String field) {
        this.field = field;
    }

    static Role of(String field) {
        return Stream.of(values())
                .filter(role -> role.field.equals(field))
                .findFirst()
                .orElseThrow();
    }

    public String field() {
        return field;
    }
}
