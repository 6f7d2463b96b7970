package dev.gcscache.testing;

import dev.gcscache.declared.ResultProperties;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.Environment;
import dev.gcscache.machine.FileNames;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.BuildState;
import dev.gcscache.settings.Mojos;
import dev.gcscache.settings.Options;
import dev.gcscache.store.http.HttpProxy;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A module on a machine of its own, in which the core's goals run without Maven. Each goal is a new build with a fresh
 * log, unless {@link #inOneBuild} was called. Retries do not wait.
 */
public final class Workspace {
    private final Path root;
    private final Options options = new Options();
    private final Map<String, String> variables = new HashMap<>(Map.of("NO_GCE_CHECK", "true"));
    private final Map<String, String> servers = new HashMap<>();
    private final List<HttpProxy> proxies = new ArrayList<>();
    private final RecordingReporter log = new RecordingReporter();
    private BuildState sharedState;
    private BuildResources resources = BuildResources.none();
    private final List<Path> roots = new ArrayList<>();
    private final List<Path> earlierOutputs = new ArrayList<>();
    private Instant buildStart;
    private boolean onlyGoal;
    private boolean offline;
    private String os = "linux";
    private String arch = "x64";
    private ResultProperties outcome;

    /** Makes {@code module}, {@code user} and {@code user/.m2/repository} below the root. */
    public Workspace(Path root) throws IOException {
        this.root = Files.createDirectories(root).toRealPath();
        Files.createDirectories(module());
        Files.createDirectories(repository());
        set("cacheName", "deps")
                .set("branch", "main")
                .set("retryDelay", "1ms")
                .set("maxRetryDelay", "2ms")
                .set("threads", "2");
    }

    public Path module() {
        return root.resolve("module");
    }

    public Path userHome() {
        return root.resolve("user");
    }

    /** The plugin's default home. */
    public Path home() {
        return userHome().resolve(".cache/gcs-cache");
    }

    public Path repository() {
        return userHome().resolve(".m2/repository");
    }

    /** A second local repository, as {@code maven.repo.local.tail} names one. */
    public Path tail() {
        return root.resolve("tail");
    }

    public Path path(String relative) {
        return FileNames.resolve(module(), relative);
    }

    public Workspace write(String relative, String text) throws IOException {
        Files.createDirectories(path(relative).getParent());
        Files.writeString(path(relative), text);
        return this;
    }

    /** Sets a parameter; with no value or null, unsets it. */
    public Workspace set(String parameter, String... values) {
        options.setAll(parameter, Arrays.asList(values));
        return this;
    }

    public Workspace on(FakeGcs server, String bucket) {
        return set("endpoint", server.endpoint().toString()).set("bucketUrl", "gs://" + bucket);
    }

    public Workspace on(Path folder) {
        return set("bucketUrl", folder.toString());
    }

    public Workspace variable(String name, String value) {
        variables.put(name, value);
        return this;
    }

    public Workspace server(String id, String secret) {
        servers.put(id, secret);
        return this;
    }

    public Workspace proxy(HttpProxy proxy) {
        proxies.add(proxy);
        return this;
    }

    public Workspace offline(boolean value) {
        offline = value;
        return this;
    }

    public Workspace os(String name) {
        os = name;
        return this;
    }

    public Workspace arch(String name) {
        arch = name;
        return this;
    }

    /** Starts a build that the goals from here on share. */
    public Workspace inOneBuild() {
        sharedState = BuildState.empty();
        buildStart = Instant.now();
        // Files get their times from a coarser clock.
        CancelledException.sleep(Duration.ofMillis(15));
        return this;
    }

    /** Takes no file for one that another goal of the build has just written. */
    public Workspace asTheOnlyGoal() {
        onlyGoal = true;
        return this;
    }

    /** Gives the project a source root. */
    public Workspace root(String relative) {
        roots.add(path(relative));
        return this;
    }

    /** Says that a goal before the cache's has this output directory. */
    public Workspace earlierOutput(String relative) {
        earlierOutputs.add(path(relative));
        return this;
    }

    /** Lets the goals from here on use what lasts for a build. The test closes it. */
    public Workspace sharing(BuildResources lasting) {
        resources = lasting;
        return this;
    }

    /** Makes this another module of that build. */
    public Workspace inBuildOf(Workspace other) {
        sharedState = other.sharedState;
        buildStart = other.buildStart;
        return this;
    }

    public Options options() {
        return options;
    }

    /** The log of the latest goal. */
    public RecordingReporter log() {
        return log;
    }

    /** The build for the next goal. The module's artifactId is {@code shop}. */
    public Build build() {
        log.clear();
        return new Build(
                module(),
                "shop",
                repository(),
                List.of(tail()),
                Build.settingsIn(userHome()),
                Set.of("com/acme/shop/1.0"),
                offline,
                new Environment(Map.copyOf(variables), userHome(), os, arch),
                servers::get,
                () -> proxies,
                sharedState == null ? BuildState.empty() : sharedState,
                resources,
                log);
    }

    /** For the next goal. */
    public Mojos goals() {
        ModuleLayout layout = new ModuleLayout(
                path("target"),
                roots,
                earlierOutputs,
                onlyGoal ? Instant.MAX : sharedState == null ? Instant.now() : buildStart);
        return new Mojos(options, build(), layout, result -> outcome = result);
    }

    public ResultProperties cached() {
        return run(Mojos::cached);
    }

    public ResultProperties load() {
        return run(Mojos::load);
    }

    public ResultProperties exists() {
        return run(Mojos::exists);
    }

    public ResultProperties store() {
        return run(Mojos::store);
    }

    private ResultProperties run(Consumer<Mojos> goal) {
        outcome = null;
        goal.accept(goals());
        return outcome;
    }
}
