package dev.gcscache.maven.extension;

import dev.gcscache.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Parent;
import org.apache.maven.model.Profile;
import org.apache.maven.model.Repository;
import org.apache.maven.repository.internal.ArtifactDescriptorUtils;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.slf4j.LoggerFactory;

/**
 * Gets a parent pom from the local repository, or downloads it.
 *
 * @param profiles the active ones of settings.xml
 */
record PublishedParents(MavenSession session, RepositorySystem system, List<Profile> profiles) {
    Optional<File> find(Parent parent, List<Repository> ofHeirs) {
        // A failure must not be remembered, since Maven asks again, with more knowledge and a restored repository.
        DefaultRepositorySystemSession forgetful =
                new DefaultRepositorySystemSession(session.getRepositorySession()).setResolutionErrorPolicy(null);
        List<RemoteRepository> remotes = system.newResolutionRepositories(forgetful, repositories(ofHeirs));
        Artifact pom = new DefaultArtifact(parent.getGroupId(), parent.getArtifactId(), "pom", parent.getVersion());
        try {
            String version = Objects.toString(
                    system.resolveVersionRange(forgetful, new VersionRangeRequest(pom, remotes, "project"))
                            .getHighestVersion(),
                    pom.getVersion());
            return Optional.of(
                    system.resolveArtifact(forgetful, new ArtifactRequest(pom.setVersion(version), remotes, "project"))
                            .getArtifact()
                            .getFile());
        } catch (RepositoryException e) {
            LoggerFactory.getLogger(PublishedParents.class)
                    .warn(
                            "gcs-cache: The parent {} cannot be fetched yet, so the repository cache goes without its"
                                    + " properties. Give those that matter in .mvn/maven.config.",
                            Text.printable(parent.getId()));
            return Optional.empty();
        }
    }

    /** In Maven's order: settings.xml, the poms, and then the defaults. */
    private List<RemoteRepository> repositories(List<Repository> ofHeirs) {
        List<Repository> named = new ArrayList<>();
        profiles.forEach(profile -> named.addAll(0, profile.getRepositories()));
        named.addAll(ofHeirs);
        List<RemoteRepository> all = new ArrayList<>();
        named.stream()
                .filter(one -> one.getUrl() != null && !one.getUrl().contains("${"))
                .forEach(one -> all.add(ArtifactDescriptorUtils.toRemoteRepository(one)));
        all.addAll(RepositoryUtils.toRepos(session.getRequest().getRemoteRepositories()));
        return all;
    }
}
