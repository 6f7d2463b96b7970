package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.repository.Origins;
import dev.gcscache.repository.RemoteFile;
import dev.gcscache.repository.UsedFile;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.maven.eventspy.AbstractEventSpy;
import org.apache.maven.execution.MavenSession;
import org.eclipse.aether.RepositoryEvent;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.metadata.Metadata;
import org.eclipse.aether.repository.RemoteRepository;
import org.jspecify.annotations.Nullable;

/** Notes each file that the build resolves, whether it is downloaded or found in the local repository. */
public final class RepositorySpy extends AbstractEventSpy {
    /** By a file, its path and its origin. Another copy of the extension may have the spy. */
    private static final BuildState.Topic<File, Map.Entry<String, String>> USED = new BuildState.Topic<>("used files");

    /** The size and the time of each file that this build has downloaded. */
    private static final BuildState.Topic<File, List<Long>> DOWNLOADED = new BuildState.Topic<>("downloaded files");

    static List<UsedFile> used(MavenSession session) {
        Path repository = MavenBuild.repository(session);
        List<UsedFile> files = new ArrayList<>();
        BuildState state = SessionState.of(session);
        state.of(USED).forEach((file, remote) -> {
            Path local = file.toPath().toAbsolutePath().normalize();
            List<Long> downloaded = state.of(DOWNLOADED).get(file);
            // A plugin may have patched it since, and not every repository has checksums that would tell.
            if (local.startsWith(repository) && (downloaded == null || downloaded.equals(stamp(file)))) {
                files.add(new UsedFile(new RemoteFile(remote.getKey(), remote.getValue()), local, downloaded != null));
            }
        });
        return files;
    }

    @Override
    public void onEvent(Object any) {
        if (!(any instanceof RepositoryEvent event) || event.getFile() == null || event.getException() != null) {
            return;
        }
        BuildState state = SessionState.of(event.getSession());
        File local = event.getFile();
        RemoteFile file = isFolder(event) ? null : remoteFile(event);
        if (file == null) {
            if (event.getType() == RepositoryEvent.EventType.ARTIFACT_INSTALLED) {
                // What was downloaded has just been overwritten.
                state.of(USED).remove(local);
            }
            return;
        }
        // An artifact that several repositories have is tied to none of them.
        state.of(USED)
                .merge(
                        local,
                        Map.entry(file.path(), file.origin()),
                        (first, next) ->
                                first.equals(next) || file.isMetadata() ? first : Map.entry(file.path(), origin(null)));
        if (event.getType() == RepositoryEvent.EventType.ARTIFACT_DOWNLOADED
                || event.getType() == RepositoryEvent.EventType.METADATA_DOWNLOADED) {
            state.of(DOWNLOADED).put(local, stamp(local));
        }
    }

    private static List<Long> stamp(File file) {
        return List.of(file.length(), file.lastModified());
    }

    /** A folder, often in the checkout, is no slower than the cache, and people replace its jars under the same version. */
    private static boolean isFolder(RepositoryEvent event) {
        return event.getRepository() instanceof RemoteRepository remote
                && remote.getProtocol().equalsIgnoreCase("file")
                && remote.getMirroredRepositories().isEmpty();
    }

    private static @Nullable RemoteFile remoteFile(RepositoryEvent event) {
        RemoteRepository remote = event.getRepository() instanceof RemoteRepository known ? known : null;
        return switch (event.getType()) {
            case ARTIFACT_RESOLVED, ARTIFACT_DOWNLOADED -> {
                Artifact artifact = event.getArtifact();
                String folder = folder(artifact.getGroupId(), artifact.getArtifactId(), artifact.getBaseVersion());
                yield new RemoteFile(folder + "/" + event.getFile().getName(), origin(remote));
            }
            case METADATA_RESOLVED, METADATA_DOWNLOADED -> {
                Metadata metadata = event.getMetadata();
                boolean wanted = remote != null
                        && metadata.getVersion().isEmpty()
                        && metadata.getType().equals("maven-metadata.xml");
                yield wanted
                        ? RemoteFile.metadata(
                                folder(metadata.getGroupId(), metadata.getArtifactId(), ""), origin(remote))
                        : null;
            }
            default -> null;
        };
    }

    /** Maven knows no repository for a file that was restored. The URL of a mirror is known at every restore. */
    private static String origin(@Nullable RemoteRepository remote) {
        if (remote == null) {
            return "central";
        }
        return remote.getMirroredRepositories().isEmpty()
                ? Origins.of(remote.getId(), remote.getUrl())
                : remote.getId();
    }

    private static String folder(String groupId, String artifactId, String version) {
        return Text.stripSlashes(groupId.replace('.', '/') + "/" + artifactId + "/" + version);
    }
}
