package dev.gcscache.declared;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a goal tells later plugins, through project properties.
 *
 * @param hit null when the goal looked nothing up
 * @param branch where the hit came from
 */
public record ResultProperties(
        String cacheName,
        @Nullable Boolean hit,
        @Nullable String checksum,
        @Nullable String branch) {

    /** What is unknown is empty rather than absent, so that an expression in the pom always resolves. */
    public Map<String, String> properties() {
        String prefix = "gcs-cache." + cacheName + ".";
        if (hit == null) {
            return checksum == null ? Map.of() : Map.of(prefix + "checksum", checksum);
        }
        return Map.of(
                prefix + "hit",
                hit.toString(),
                prefix + "checksum",
                Objects.toString(checksum, ""),
                prefix + "branch",
                Objects.toString(branch, ""));
    }
}
