package dev.gcscache.benchmark;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The trees that are measured. Each is made once, and kept in the work folder. */
record Inputs(Bench bench, Path work, Path mavenRepository) {
    private static final long REPOSITORY_BYTES = 522_000_000;
    private static final int PLAIN_FILES = 5000;

    private interface Maker {
        void make(Path folder) throws Exception;
    }

    private Path once(String name, Maker maker) throws Exception {
        Path folder = work.resolve(name);
        if (!Files.exists(folder)) {
            Path making = Files.createTempDirectory(work, name);
            maker.make(making);
            Files.move(making, folder);
        }
        return folder;
    }

    Path nodeModules() throws Exception {
        return once("npm", folder -> {
                    try (InputStream in = Inputs.class.getResourceAsStream("/benchmark/package.json")) {
                        Files.copy(in, folder.resolve("package.json"));
                    }
                    npmInstall(folder);
                })
                .resolve("node_modules");
    }

    /** The first 522 MB of this machine's own Maven repository. */
    Path repository() throws Exception {
        return once("repository", folder -> {
            AtomicLong size = new AtomicLong();
            copy(
                    mavenRepository,
                    files(mavenRepository).stream()
                            .takeWhile(file -> size.getAndAdd(file.toFile().length()) < REPOSITORY_BYTES)
                            .toList(),
                    folder);
        });
    }

    /** Every tenth file of the npm tree. */
    Path smallFiles() throws Exception {
        return once("small", folder -> {
            List<Path> all = files(nodeModules());
            copy(
                    nodeModules(),
                    IntStream.range(0, PLAIN_FILES)
                            .mapToObj(i -> all.get(i * 10))
                            .toList(),
                    folder);
        });
    }

    Path tenTimes() throws Exception {
        return once(
                "ten",
                folder -> bench.run(
                        folder, "for i in 0 1 2 3 4 5 6 7 8 9; do cp -a " + Bench.quote(nodeModules()) + " $i; done"));
    }

    Path noise(int mebibytes) throws Exception {
        return once(
                "noise-" + mebibytes,
                folder -> bench.run(folder, "head -c " + ((long) mebibytes << 20) + " /dev/urandom > noise"));
    }

    static String describe(Path tree) throws IOException {
        List<Path> files = files(tree);
        return Format.count(files.size(), "file") + ", "
                + Format.bytes(
                        files.stream().mapToLong(file -> file.toFile().length()).sum());
    }

    static List<Path> files(Path tree) throws IOException {
        try (Stream<Path> paths = Files.walk(tree)) {
            return paths.filter(path -> Files.isRegularFile(path, NOFOLLOW_LINKS))
                    .sorted()
                    .toList();
        }
    }

    private static void copy(Path from, List<Path> files, Path to) throws IOException {
        for (Path file : files) {
            Path copy = to.resolve(from.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
    }

    Path manyArtifacts(int count) throws Exception {
        return once("poms-and-jars-" + count, folder -> {
            for (int i = 0; i < count; i++) {
                Path version = Files.createDirectories(
                        folder.resolve("org/example/group%d/artifact%d/1.%d".formatted(i / 100, i / 10, i / 2)));
                Path file = version.resolve("artifact%d-1.%d.%s".formatted(i / 10, i / 2, i % 2 == 0 ? "pom" : "jar"));
                String text = (i + "\n").repeat(1000);
                if (i % 2 == 0) {
                    Files.writeString(file, "<project>" + text + "</project>");
                } else {
                    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(file))) {
                        jar.setLevel(Deflater.NO_COMPRESSION);
                        jar.putNextEntry(new ZipEntry("text"));
                        jar.write(text.getBytes(StandardCharsets.UTF_8));
                    }
                }
            }
        });
    }

    /** A lock file of the npm tree whose addresses start with REGISTRY, and the packages that it names. */
    Path npmRegistry() throws Exception {
        return once("registry", folder -> {
            Files.copy(nodeModules().resolveSibling("package.json"), folder.resolve("package.json"));
            npmInstall(folder, "--cache=cache", "--ignore-scripts");
            JsonNode lock = new ObjectMapper()
                    .readTree(folder.resolve("package-lock.json").toFile());
            for (JsonNode item : lock.path("packages")) {
                if (item.has("integrity")) {
                    String[] hash = item.path("integrity").asText().split("[- ]", -1);
                    String hex = HexFormat.of().formatHex(Base64.getDecoder().decode(hash[1]));
                    Path cached = folder.resolve(String.join(
                            "/",
                            "cache/_cacache/content-v2",
                            hash[0],
                            hex.substring(0, 2),
                            hex.substring(2, 4),
                            hex.substring(4)));
                    if (Files.exists(cached)) {
                        Files.copy(cached, folder.resolve(hex + ".tgz"), StandardCopyOption.REPLACE_EXISTING);
                    }
                    ((ObjectNode) item).put("resolved", "REGISTRY" + hex + ".tgz");
                }
            }
            Files.writeString(folder.resolve("package-lock.json"), lock.toString());
        });
    }

    private static void npmInstall(Path folder, String... flags) throws Exception {
        List<String> command =
                new ArrayList<>(List.of("npm", "install", "--no-audit", "--no-fund", "--loglevel=error"));
        command.addAll(List.of(flags));
        if (new ProcessBuilder(command)
                        .directory(folder.toFile())
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            throw new IllegalStateException("npm install failed");
        }
    }
}
