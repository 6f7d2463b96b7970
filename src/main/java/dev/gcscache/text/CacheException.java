package dev.gcscache.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure whose message is ready for the user: the thing, the cause and the remedy. */
public class CacheException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CacheException(String message) {
        super(message);
    }

    public CacheException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Explains a failure of the local file system. {@code action} completes "Cannot ...". */
    public static CacheException local(String action, IOException cause) {
        String reason = reason(cause);
        String remedy = reason.contains("No space left") || reason.contains("quota exceeded")
                ? "Free some disk space."
                : "Check the path and its permissions.";
        return new CacheException("Cannot " + action + ": " + reason + ". " + remedy, cause);
    }

    /** The cause in words; the JDK leaves them out for the commonest file errors. */
    public static String reason(Throwable cause) {
        String message =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        if (cause instanceof FileSystemException file && file.getReason() == null) {
            if (cause instanceof AccessDeniedException) {
                return message + ": permission denied";
            } else if (cause instanceof NoSuchFileException) {
                return message + ": no such file or directory";
            } else if (cause instanceof FileAlreadyExistsException) {
                return message + ": a file is in the way";
            }
            return message + ": " + cause.getClass().getSimpleName();
        }
        return message;
    }
}
