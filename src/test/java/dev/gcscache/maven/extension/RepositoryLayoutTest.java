package dev.gcscache.maven.extension;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.repository.Origins;
import dev.gcscache.repository.RemoteFile;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.apache.maven.execution.DefaultMavenExecutionRequest;
import org.apache.maven.repository.RepositorySystem;
import org.apache.maven.settings.Mirror;
import org.eclipse.aether.repository.LocalRepositoryManager;
import org.eclipse.aether.repository.RemoteRepository;
import org.junit.jupiter.api.Test;

/** The folders of a split local repository, as Maven 3.9.16 and 3.10.2 name them. */
class RepositoryLayoutTest {
    private static final Path ROOT = Path.of("repository");
    private static final String JAR = "org/a/1/a-1.jar";
    private static final String URL = "https://repository.example.com/releases/";
    private static final String COMPANY = Origins.of("company", URL);

    private final DefaultMavenExecutionRequest request = new DefaultMavenExecutionRequest();

    private static String sha1(String text) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(text.getBytes(UTF_8)));
    }

    private Path locate(RemoteFile file, boolean hashesUrls) {
        InvocationHandler maven = (self, method, arguments) -> {
            if (method.getName().equals("getPathForLocalArtifact")) {
                return "installed/probe/probe/1/probe-1.jar";
            }
            RemoteRepository remote = (RemoteRepository) arguments[1];
            return "cached/" + remote.getId() + (hashesUrls ? "-" + sha1(remote.getUrl()) : "")
                    + (method.getName().equals("getPathForRemoteArtifact")
                            ? "/probe/probe/1/probe-1.jar"
                            : "/probe/maven-metadata-" + remote.getId() + ".xml");
        };
        LocalRepositoryManager manager = (LocalRepositoryManager) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {LocalRepositoryManager.class}, maven);
        return new RepositoryLayout(manager, remote -> null, ROOT, request).locate(file);
    }

    @Test
    void aFileIsTiedOnlyToARepositoryThatAPomCouldDrop() {
        RepositoryLayout plain = new RepositoryLayout(null, remote -> null, ROOT, request);
        assertThat(plain.sourcesOf(COMPANY)).containsOnly("company", COMPANY);
        assertThat(plain.sourcesOf("nexus")).isEmpty();
        assertThat(plain.sourcesOf(Origins.of("central", URL))).isEmpty();
        assertThat(new RepositoryLayout(null, mirrored -> mirrored, ROOT, request).sourcesOf(COMPANY))
                .isEmpty();
    }

    @Test
    void aRepositoryThatOnlyAPomNamesGetsItsFolder() throws Exception {
        Path folder = ROOT.resolve("cached/company-" + sha1(URL));
        assertThat(locate(new RemoteFile(JAR, COMPANY), true)).isEqualTo(folder.resolve(JAR));
        assertThat(locate(RemoteFile.metadata("org/a", COMPANY), true))
                .isEqualTo(folder.resolve("org/a/maven-metadata-company.xml"));
    }

    @Test
    void anOlderMavenGoesByTheIdAlone() {
        assertThat(locate(new RemoteFile(JAR, COMPANY), false)).isEqualTo(ROOT.resolve("cached/company/" + JAR));
    }

    @Test
    void aPlainIdHasTheUrlOfItsMirrorOrOfCentral() throws Exception {
        Mirror mirror = new Mirror();
        mirror.setId("nexus");
        mirror.setUrl(URL);
        request.addMirror(mirror);
        assertThat(locate(new RemoteFile(JAR, "nexus"), true))
                .isEqualTo(ROOT.resolve("cached/nexus-" + sha1(URL) + "/" + JAR));
        assertThat(locate(new RemoteFile(JAR, "central"), true))
                .isEqualTo(
                        ROOT.resolve("cached/central-" + sha1(RepositorySystem.DEFAULT_REMOTE_REPO_URL) + "/" + JAR));
    }

    @Test
    void aPluginsFileLiesWhereMavenInstalls() {
        assertThat(locate(new RemoteFile(JAR, Origins.PLUGIN), true)).isEqualTo(ROOT.resolve("installed/" + JAR));
    }
}
