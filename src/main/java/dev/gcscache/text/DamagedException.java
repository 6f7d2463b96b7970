package dev.gcscache.text;

/** Stored data that must not be restored. The message is a clause that says what is wrong with it. */
public final class DamagedException extends CacheException {
    private static final long serialVersionUID = 1L;

    public DamagedException(String problem) {
        super(problem);
    }

    public DamagedException(String problem, Throwable cause) {
        super(problem, cause);
    }
}
