package dev.gcscache.text;

/** Bad configuration. It fails the build whatever {@code failOnError} says. */
public final class ConfigException extends CacheException {
    private static final long serialVersionUID = 1L;

    public ConfigException(String message) {
        super(message);
    }

    public ConfigException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A required parameter has no value. {@code meaning} completes "Set it to ...". */
    public static ConfigException missing(String parameter, String meaning) {
        return new ConfigException(parameter + " is not set. Set it to " + meaning + ", with <" + parameter
                + "> in the plugin's configuration or -Dgcs-cache." + parameter + "=...");
    }

    /** A parameter has a value that cannot be used. */
    public static ConfigException invalid(String parameter, String value, String problem) {
        return new ConfigException(parameter + " '" + Text.printable(value) + "' " + problem);
    }
}
