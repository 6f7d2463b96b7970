package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.settings.Options;
import dev.gcscache.settings.RepositorySettings;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** A machine whose builds use the repository cache without Maven. Its remote repository is the test's arguments. */
final class CiMachine {
    private final Workspace workspace;
    private final Map<String, String> properties = new HashMap<>();
    private final List<UsedFile> used = new ArrayList<>();
    private final Set<String> aliases = new HashSet<>();
    private final Queue<String> unpacked = new ConcurrentLinkedQueue<>();
    private String origin = "central";
    private boolean checksFormats;
    private RepositoryCache cache;

    CiMachine(TestStore store) throws IOException {
        workspace = store.machine().variable("CI", "true");
        Stream.of("bucketUrl", "endpoint", "branch", "retryDelay", "maxRetryDelay", "threads")
                .forEach(name -> set(name, workspace.options().text(name)));
    }

    /** Null unsets it. */
    CiMachine set(String name, String value) {
        properties.compute(Options.PREFIX + name, (key, old) -> value);
        return this;
    }

    CiMachine variable(String name, String value) {
        workspace.variable(name, value);
        return this;
    }

    CiMachine offline() {
        workspace.offline(true);
        return this;
    }

    CiMachine mirror(String id) {
        aliases.add(id);
        return this;
    }

    /** Where its downloads come from. */
    CiMachine origin(String name) {
        origin = name;
        return this;
    }

    /** Otherwise any bytes pass for a jar, so that a test of layers may choose sizes and contents freely. */
    CiMachine checkingFormats() {
        checksFormats = true;
        return this;
    }

    Workspace workspace() {
        return workspace;
    }

    Path path(String file) {
        return workspace.repository().resolve(file);
    }

    Optional<RepositoryRequest> request() {
        return RepositorySettings.read(properties, workspace.build());
    }

    /** Starts a build. */
    CiMachine restore() {
        used.clear();
        cache = new RepositoryCache(
                request().orElseThrow(),
                new LocalRepository() {
                    @Override
                    public Path locate(RemoteFile file) {
                        return path(file.path());
                    }

                    @Override
                    public Set<String> aliasesOf(String origin) {
                        return aliases;
                    }

                    @Override
                    public Set<String> sourcesOf(String origin) {
                        return origin.startsWith("vendor") ? Set.of(origin) : Set.of();
                    }

                    @Override
                    public boolean opens(RemoteFile file, Path content, boolean thorough) throws IOException {
                        if (thorough) {
                            unpacked.add(file.path());
                        }
                        return !checksFormats || LocalRepository.super.opens(file, content, thorough);
                    }
                },
                workspace.build());
        cache.restore();
        return this;
    }

    /** Resolves files as Maven does: one that is missing is downloaded, and holds its own name. */
    CiMachine use(String... files) throws IOException {
        for (String file : files) {
            if (Files.exists(path(file))) {
                used.add(new UsedFile(new RemoteFile(file, "central"), path(file), false));
            } else {
                download(file, file.getBytes(UTF_8));
            }
        }
        return this;
    }

    CiMachine download(String file, byte[] content) throws IOException {
        Path local = path(file);
        Files.createDirectories(local.getParent());
        Files.deleteIfExists(local);
        Files.write(local, content);
        Files.writeString(path(file + ".sha1"), Hashes.hex("SHA-1", local));
        Files.writeString(
                local.resolveSibling("_remote.repositories"),
                local.getFileName() + ">central=\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
        used.add(new UsedFile(new RemoteFile(file, origin), local, true));
        return this;
    }

    /** As if the build had downloaded each of the names, and they all had the content of a file that is there. */
    CiMachine useCopies(String file, Stream<String> names) {
        names.forEach(name -> used.add(new UsedFile(new RemoteFile(name, "central"), path(file), true)));
        return this;
    }

    /** Ends the build. */
    CiMachine store() {
        cache.store(used, true);
        return this;
    }

    /** Ends the build with a failure. */
    CiMachine fail() {
        cache.store(used, false);
        return this;
    }

    /** As a plugin does, without Maven's knowledge. */
    CiMachine write(String file, byte[] content) throws IOException {
        Files.createDirectories(path(file).getParent());
        Files.write(path(file), content);
        return this;
    }

    CiMachine build(String... files) throws IOException {
        return restore().use(files).store();
    }

    /** The files that its builds have checked to their end. */
    List<String> unpacked() {
        return List.copyOf(unpacked);
    }

    String log() {
        return workspace.log().text();
    }

    List<String> warnings() {
        return workspace.log().warnings();
    }

    /** Every file of the local repository but Maven's notes on lists of versions. */
    List<String> files() throws IOException {
        return Trees.contents(workspace.repository()).entrySet().stream()
                .filter(name -> !name.getValue().equals("directory"))
                .map(Map.Entry::getKey)
                .filter(name -> !name.endsWith("/resolver-status.properties"))
                .toList();
    }
}
