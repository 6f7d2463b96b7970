package dev.gcscache.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a store says about its version, before the contents are known.
 *
 * @param inputs a short hash of each checksum input
 * @param keep how many versions the entry keeps
 * @param acl the canned ACL that the store gives its objects
 * @param distrusted whether a load has found the entry damaged, so that nothing of it may be used again
 */
public record Draft(
        @Nullable String checksum,
        Map<String, String> inputs,
        Origin origin,
        int keep,
        @Nullable String acl,
        boolean distrusted) {
    public Version version(String id, List<Content> contents) {
        return Version.of(id, checksum, origin, contents);
    }

    /** The version that the entry shows, if it says what one of these contents would. */
    public Optional<Version> alreadyIn(Metadata metadata, List<Content> contents) {
        return metadata.shown().filter(shown -> !distrusted && shown.saysTheSameAs(version("", contents)));
    }
}
