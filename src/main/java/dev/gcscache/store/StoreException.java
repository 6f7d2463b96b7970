package dev.gcscache.store;

import dev.gcscache.text.CacheException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Trouble with the store, or with signing in to it. */
public final class StoreException extends CacheException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;
    private final String detail;

    /** What a caller can do about it. */
    public enum Kind {
        /** May pass if the request is repeated. */
        TRANSIENT,
        /** Transient, and the next try deserves more time. */
        STALLED,
        /** Transient, but not at once: the request came too soon after another. */
        THROTTLED,
        /** Retries or the deadline ran out. */
        UNAVAILABLE,
        /** A precondition failed, or the object has been replaced or deleted. */
        CONFLICT,
        /** A read was refused in the way that the service also answers for an object that does not exist. */
        HIDDEN,
        /** The identity lacks a permission. */
        DENIED,
        /** Repeating will not help. */
        PERMANENT
    }

    public StoreException(Kind kind, String message) {
        this(kind, message, null);
    }

    public StoreException(Kind kind, String message, @Nullable Throwable cause) {
        this(kind, message, cause, message);
    }

    private StoreException(Kind kind, String message, @Nullable Throwable cause, String detail) {
        super(message, cause);
        this.kind = kind;
        this.detail = detail;
    }

    /** {@code start} says what was tried, and {@code detail} why it was refused. */
    public static StoreException hidden(String start, String detail) {
        return new StoreException(Kind.HIDDEN, start + detail + ".", null, detail);
    }

    /** The cause alone where that is known, and otherwise the message. */
    public String detail() {
        return detail;
    }

    public boolean is(Kind other) {
        return kind == other;
    }

    /** The request's result, or the fallback if it fails in one of these ways. */
    public static <T> T tolerating(Supplier<T> request, T fallback, Kind... kinds) {
        try {
            return request.get();
        } catch (StoreException e) {
            if (List.of(kinds).contains(e.kind)) {
                return fallback;
            }
            throw e;
        }
    }

    public static StoreException changed(String url) {
        return new StoreException(Kind.CONFLICT, url + " was changed or deleted by another build. Run the goal again.");
    }

    /** The kind of a reply that may pass: one that says "too slow" earns the next try more time. */
    public static Kind passing(int status) {
        return switch (status) {
            case 408, 504 -> Kind.STALLED;
            case 429 -> Kind.THROTTLED;
            default -> Kind.TRANSIENT;
        };
    }

    /** Whether a reply with this HTTP status may pass if the request is repeated. */
    public static boolean isTransient(int status) {
        return status == 408 || status == 429 || (status >= 500 && status != 501);
    }
}
