package dev.gcscache.maven.extension;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.FileNames;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.repository.LocalRepository;
import dev.gcscache.repository.Origins;
import dev.gcscache.repository.RemoteFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.repository.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.metadata.DefaultMetadata;
import org.eclipse.aether.metadata.Metadata;
import org.eclipse.aether.repository.LocalRepositoryManager;
import org.eclipse.aether.repository.MirrorSelector;
import org.eclipse.aether.repository.RemoteRepository;

/** Asks Maven where it keeps what a repository gives, since a split local repository has folders of its own for that. */
final class RepositoryLayout implements LocalRepository {
    private static final String CENTRAL = "central";
    private static final String PROBE = "probe";

    private final LocalRepositoryManager manager;
    private final Path root;
    private final MirrorSelector mirrorSelector;
    private final Set<String> mirrors = new HashSet<>();

    /** The repositories of settings.xml, by their ids and as origins. */
    private final Set<String> ofSettings = new HashSet<>();

    /** By id, those that are known before a pom is read. */
    private final Map<String, String> urls = new HashMap<>();

    private final Map<String, Set<String>> sources = new ConcurrentHashMap<>();
    private final Map<String, Path> artifactRoots = new ConcurrentHashMap<>();

    RepositoryLayout(MavenSession session) {
        this(
                session.getRepositorySession().getLocalRepositoryManager(),
                session.getRepositorySession().getMirrorSelector(),
                MavenBuild.repository(session),
                session.getRequest());
    }

    @SuppressWarnings("deprecation") // The request has the repositories of settings.xml in no other form.
    RepositoryLayout(
            LocalRepositoryManager manager, MirrorSelector mirrorSelector, Path root, MavenExecutionRequest request) {
        this.manager = manager;
        this.mirrorSelector = mirrorSelector;
        this.root = root;
        request.getMirrors().forEach(mirror -> urls.put(mirror.getId(), mirror.getUrl()));
        urls.remove("maven-default-http-blocker");
        mirrors.addAll(urls.keySet());
        Stream.concat(request.getRemoteRepositories().stream(), request.getPluginArtifactRepositories().stream())
                .forEach(repository -> urls.putIfAbsent(repository.getId(), repository.getUrl()));
        urls.forEach((id, url) -> {
            if (!mirrors.contains(id) && !url.equals(RepositorySystem.DEFAULT_REMOTE_REPO_URL)) {
                ofSettings.addAll(Set.of(id, Origins.of(id, url)));
            }
        });
        urls.putIfAbsent(CENTRAL, RepositorySystem.DEFAULT_REMOTE_REPO_URL);
    }

    @Override
    public Set<String> aliasesOf(String origin) {
        if (mirrors.contains(origin)) {
            return Set.of();
        }
        Set<String> ids = new HashSet<>(mirrors);
        ids.add(CENTRAL);
        ids.remove(origin);
        return ids;
    }

    @Override
    public Set<String> sourcesOf(String origin) {
        return sources.computeIfAbsent(origin, this::findSources);
    }

    /** No pom can take Central or a mirror away, and another machine's settings may name one repository differently. */
    private Set<String> findSources(String origin) {
        String id = Origins.idOf(origin);
        if (id.equals(origin)
                || id.equals(CENTRAL)
                || mirrorSelector.getMirror(new RemoteRepository.Builder(id, "default", "https://" + PROBE).build())
                        != null) {
            return Set.of();
        }
        Set<String> ids = new HashSet<>(ofSettings);
        ids.addAll(Set.of(id, origin));
        return ids;
    }

    @Override
    public Path locate(RemoteFile file) {
        if (file.isMetadata()) {
            Metadata probe = new DefaultMetadata(PROBE, "maven-metadata.xml", Metadata.Nature.RELEASE_OR_SNAPSHOT);
            Path path = ask(file.origin(), remote -> manager.getPathForRemoteMetadata(probe, remote, ""));
            return FileNames.resolve(above(path, 2), file.folder()).resolve(path.getFileName());
        }
        return FileNames.resolve(artifactRoots.computeIfAbsent(file.origin(), this::artifactRoot), file.path());
    }

    private Path artifactRoot(String origin) {
        Artifact probe = new DefaultArtifact(PROBE, PROBE, "jar", "1");
        Path path = origin.equals(Origins.PLUGIN)
                ? root.resolve(manager.getPathForLocalArtifact(probe))
                : ask(origin, remote -> manager.getPathForRemoteArtifact(probe, remote, ""));
        return above(path, 4);
    }

    /** An origin has only the hash of its URL, so that takes the place of another URL's, where Maven uses one. */
    private Path ask(String origin, Function<RemoteRepository, String> question) {
        String id = Origins.idOf(origin);
        String url = urls.getOrDefault(id, PROBE);
        String path = question.apply(new RemoteRepository.Builder(id, "default", url).build());
        String urlHash = Origins.urlHashOf(origin);
        return root.resolve(urlHash == null ? path : path.replace(Origins.hash(url), urlHash));
    }

    private static Path above(Path path, int levels) {
        return levels == 0 ? path : above(requireNonNull(path.getParent()), levels - 1);
    }
}
