package dev.gcscache.inputs;

import java.util.List;
import java.util.Set;

/** What is left out when the local Maven repository is cached. */
public final class RepositoryRules {
    private static final List<String> ENDINGS = List.of("-SNAPSHOT", ".lastUpdated", ".part", ".part.lock", ".tmp");
    private static final Set<String> NAMES = Set.of("resolver-status.properties", "maven-metadata-local.xml", ".locks");

    private RepositoryRules() {}

    /**
     * Whether a path of the repository is a SNAPSHOT, an artifact of this build, or Maven's record of a download that
     * failed or is under way.
     */
    public static boolean leavesOut(String path, Set<String> ownArtifacts) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        // A split repository keeps what was installed below a folder of its own.
        return NAMES.contains(name)
                || ENDINGS.stream().anyMatch(name::endsWith)
                || ownArtifacts.contains(path.replaceFirst("^installed/(releases/)?", ""));
    }
}
