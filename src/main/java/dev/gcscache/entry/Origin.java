package dev.gcscache.entry;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When, where and how this plugin made a version.
 *
 * @param nativeCode whether it holds any; null if it was stored without that check, or that of a Maven repository's archives
 */
public record Origin(
        Instant created,
        String platform,
        @Nullable Boolean nativeCode,
        List<String> includes,
        List<String> excludes,
        WorkDone work) {
    boolean differsOnlyInDate(Origin other) {
        return equals(new Origin(
                created,
                other.platform,
                other.nativeCode,
                other.includes,
                other.excludes,
                other.work.taking(work.took())));
    }
}
