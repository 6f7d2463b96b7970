package dev.gcscache.maven.model;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Reporter;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.settings.MavenConfig;
import dev.gcscache.store.http.HttpProxy;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.settings.Proxy;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.crypto.DefaultSettingsDecryptionRequest;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.apache.maven.settings.crypto.SettingsDecryptionResult;
import org.jspecify.annotations.Nullable;

/** Describes the running build to the core. */
public record MavenBuild(MavenSession session, SettingsDecrypter decrypter) {
    /** {@code artifactId} is null without a pom. */
    public Build around(Path baseDir, @Nullable String artifactId, BuildResources resources, Reporter reporter) {
        Environment environment = environment();
        return new Build(
                baseDir.toAbsolutePath().normalize(),
                artifactId,
                repository(session),
                tails(session),
                settingsFiles(environment.userHome()),
                ownArtifacts(),
                session.isOffline(),
                environment,
                id -> secretOf(id, reporter),
                this::proxies,
                SessionState.of(session),
                resources,
                reporter);
    }

    public static Environment environment() {
        return Environment.of(System.getenv(), System.getProperties());
    }

    public static Instant start(MavenSession session) {
        return Objects.requireNonNullElseGet(session.getRequest().getStartTime(), Date::new)
                .toInstant();
    }

    /** The goals and phases of the command line, or else the top pom's default. */
    public static List<String> tasks(MavenSession session) {
        String byDefault = Objects.toString(session.getTopLevelProject().getDefaultGoal(), "");
        return session.getGoals().isEmpty() ? List.of(byDefault.strip().split("\\s+")) : session.getGoals();
    }

    public static void checkConfigFile(MavenSession session) {
        File top = session.getRequest().getMultiModuleProjectDirectory();
        String version = session.getSystemProperties().getProperty("maven.version");
        if (top != null && version != null) {
            MavenConfig.check(top.toPath(), version);
        }
    }

    public static Path repository(MavenSession session) {
        return session.getRepositorySession()
                .getLocalRepository()
                .getBasedir()
                .toPath()
                .toAbsolutePath()
                .normalize();
    }

    public static List<Path> repositories(MavenSession session) {
        return Stream.concat(Stream.of(repository(session)), tails(session).stream())
                .toList();
    }

    private static List<Path> tails(MavenSession session) {
        Object folders = session.getRepositorySession().getConfigProperties().get("maven.repo.local.tail");
        return Text.split(Objects.toString(folders, ""), ',').stream()
                .filter(folder -> !folder.isBlank())
                .flatMap(folder -> LocalPaths.tryResolve(Path.of("").toAbsolutePath(), folder).stream())
                .toList();
    }

    private List<Path> settingsFiles(Path userHome) {
        List<Path> files = new ArrayList<>(Build.settingsIn(userHome));
        Stream.of(
                        session.getRequest().getUserSettingsFile(),
                        session.getRequest().getGlobalSettingsFile())
                .filter(Objects::nonNull)
                .forEach(file -> files.add(LocalPaths.of(file.getPath())));
        for (String property : List.of("settings.security", "maven.settings.security")) {
            String value =
                    Text.stripToNull(session.getUserProperties().getProperty(property, System.getProperty(property)));
            if (value != null) {
                files.add(LocalPaths.resolve(property, value, Path.of("").toAbsolutePath(), userHome));
            }
        }
        return files;
    }

    private Set<String> ownArtifacts() {
        return Objects.requireNonNullElse(session.getAllProjects(), List.<MavenProject>of()).stream()
                .map(own -> own.getGroupId().replace('.', '/') + "/" + own.getArtifactId() + "/" + own.getVersion())
                .collect(Collectors.toSet());
    }

    private String secretOf(String id, Reporter reporter) {
        Server server = session.getSettings().getServer(id);
        if (server == null) {
            throw ConfigException.invalid(
                    "serverId",
                    id,
                    "is not a server in settings.xml. Add one with that <id>, and the key's path, or the key in base64, as its <password>.");
        }
        String secret = Text.stripToNull(server.getPassword());
        // Maven takes anything in braces for an encrypted value, a JSON key too.
        if (secret != null && secret.contains("\"")) {
            reporter.warn(
                    "The server " + Text.quote(id)
                            + " holds a key as plain JSON. Maven 4 fails on that, and prints the key. Give its path, or the key in base64.");
        } else if (secret != null) {
            SettingsDecryptionResult result = decrypter.decrypt(new DefaultSettingsDecryptionRequest(server));
            secret = Text.stripToNull(result.getServer().getPassword());
            if (secret != null && !secret.contains("\"") && secret.matches("(?s)[^$]*\\{.+}.*")) {
                throw ConfigException.invalid(
                        "serverId",
                        id,
                        "has a password that Maven cannot decrypt. Check settings-security.xml, and encrypt it again.");
            }
        }
        secret = secret != null ? secret : Text.stripToNull(server.getPrivateKey());
        if (secret == null) {
            throw ConfigException.invalid(
                    "serverId", id, "has no key. Put the key's path, or the key in base64, in its <password>.");
        }
        return secret;
    }

    private List<HttpProxy> proxies() {
        List<HttpProxy> proxies = new ArrayList<>();
        for (Proxy written : session.getSettings().getProxies()) {
            if (written.isActive() && written.getHost() != null) {
                Proxy proxy = decrypter
                        .decrypt(new DefaultSettingsDecryptionRequest(written))
                        .getProxy();
                proxies.add(new HttpProxy(
                        Objects.toString(proxy.getProtocol(), "http"),
                        proxy.getHost(),
                        proxy.getPort(),
                        Text.stripToNull(proxy.getUsername()),
                        proxy.getPassword(),
                        proxy.getNonProxyHosts()));
            }
        }
        return proxies;
    }
}
