package dev.gcscache.maven.model;

import dev.gcscache.inputs.ArtifactFingerprint;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/** Maven's artifacts as the core's fingerprints. */
public record Artifacts(MavenSession session) {
    public String fingerprint(Artifact artifact) {
        return describe(artifact).text(MavenBuild.repository(session));
    }

    public boolean isSettled(Artifact artifact) {
        return describe(artifact).isSettled(MavenBuild.repository(session));
    }

    public ArtifactFingerprint describe(Artifact artifact) {
        File file = artifact.getFile();
        return new ArtifactFingerprint(
                artifact.getGroupId() + ":" + artifact.getArtifactId(),
                artifact.getDependencyConflictId() + ":" + artifact.getBaseVersion(),
                artifact.isSnapshot(),
                file == null ? null : file.toPath().toAbsolutePath().normalize(),
                pomsOf(artifact));
    }

    /** A module's jar holds its pom, so the folder of its classes counts with it too. */
    private Map<String, Path> pomsOf(Artifact artifact) {
        for (MavenProject module : session.getProjects()) {
            if (module.getArtifactId().equals(artifact.getArtifactId())
                    && module.getGroupId().equals(artifact.getGroupId())
                    && module.getFile() != null) {
                return Map.of(
                        "META-INF/maven/" + module.getGroupId() + "/" + module.getArtifactId() + "/pom.xml",
                        module.getFile().toPath());
            }
        }
        return Map.of();
    }
}
