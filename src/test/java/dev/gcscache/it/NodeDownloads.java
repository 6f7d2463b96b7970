package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.text.Hashes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Node, npm, pnpm and yarn from the PATH, and one package, as their servers would offer them. */
record NodeDownloads(Path folder, String url) {
    /** The version of the package that has an install script. */
    static final String SCRIPTED = "3.0.0";

    /** Returns the flags that lead frontend-maven-plugin here. */
    List<String> publish() throws IOException, InterruptedException {
        InstalledNode node = InstalledNode.find().orElseThrow();
        String name = "node-" + node.version() + "-linux-x64";
        // This Node may need the libraries beside it.
        Path script = write(name + "/bin/node", "#!/bin/sh\nexec '" + node.node() + "' \"$@\"\n");
        Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x"));
        copy(node.npm(), name + "/lib/node_modules/npm");
        pack(name, node.version() + "/" + name + ".tar.gz");

        String pnpm = version("pnpm");
        copy(home("pnpm"), "package");
        pack("package", "pnpm-" + pnpm + ".tgz");

        String yarn = version("yarn");
        for (String file : List.of("bin/yarn", "bin/yarn.js", "lib/cli.js")) {
            copy(home("yarn").resolve(file), "yarn-v" + yarn + "/" + file);
        }
        pack("yarn-v" + yarn, "v" + yarn + "/yarn-v" + yarn + ".tar.gz");

        List<String> versions = new ArrayList<>();
        for (String version : List.of("1.0.0", "2.0.0", SCRIPTED)) {
            String fields = "\"name\": \"pad\", \"version\": \"%s\", \"bin\": {\"pad\": \"pad.js\"}".formatted(version)
                    + (version.equals(SCRIPTED) ? ", \"scripts\": {\"postinstall\": \"node pad.js\"}" : "");
            write("package/package.json", "{" + fields + "}");
            write("package/pad.js", "#!/usr/bin/env node\nconsole.log('" + version + "')\n");
            String sum = Hashes.hex("SHA-1", pack("package", "pad-" + version + ".tgz"));
            versions.add("\"%s\": {%s, \"dist\": {\"tarball\": \"%spad-%s.tgz\", \"shasum\": \"%s\"}}"
                    .formatted(version, fields, url, version, sum));
        }
        write(
                "pad",
                "{\"name\": \"pad\", \"dist-tags\": {\"latest\": \"2.0.0\"}, \"versions\": {"
                        + String.join(",", versions) + "}}");
        return List.of(
                "-Pfrontend",
                "-Dnode.version=" + node.version(),
                "-Dpnpm.version=" + pnpm,
                "-Dyarn.version=" + yarn,
                "-DnodeDownloadRoot=" + url,
                "-DpnpmDownloadRoot=" + url,
                "-DyarnDownloadRoot=" + url);
    }

    /** Gives each of the three modules a lock file for this version of the package. */
    void lock(Checkout checkout, String version) throws IOException, InterruptedException {
        Map<String, String> commands = Map.of(
                "npm",
                "install --package-lock-only",
                "pnpm",
                "install --lockfile-only",
                "yarn",
                "install --modules-folder \"$HOME/modules\"");
        for (String tool : commands.keySet()) {
            checkout.write(tool + "/.npmrc", "registry=" + url + "\naudit=false\nfund=false\nupdate-notifier=false\n");
            checkout.write(tool + "/.yarnrc", "registry \"" + url + "\"\ndisable-self-update-check true\n");
            checkout.edit(tool + "/package.json", "\"pad\": \"1.0.0\"", "\"pad\": \"" + version + "\"");
            Story.run(
                    "env",
                    "-i",
                    "PATH=" + System.getenv("PATH"),
                    "HOME=" + folder.resolve("home"),
                    "sh",
                    "-c",
                    "cd \"$0\" && " + tool + " " + commands.get(tool),
                    checkout.path(tool).toString());
        }
    }

    private static Path home(String program) throws IOException {
        Path file = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(one -> Path.of(one, program))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        return file.toRealPath().getParent().getParent();
    }

    private static String version(String program) throws IOException {
        try (InputStream out = new ProcessBuilder(program, "--version").start().getInputStream()) {
            return new String(out.readAllBytes(), UTF_8).strip();
        }
    }

    private Path write(String name, String text) throws IOException {
        return new Checkout(folder).write(name, text).path(name);
    }

    private void copy(Path from, String to) throws IOException, InterruptedException {
        Files.createDirectories(folder.resolve(to).getParent());
        Story.run("cp", "-RL", from.toString(), folder.resolve(to).toString());
    }

    private Path pack(String name, String archive) throws IOException, InterruptedException {
        Files.createDirectories(folder.resolve(archive).getParent());
        Story.run(
                "tar",
                "-C",
                folder.toString(),
                "--remove-files",
                "-czf",
                folder.resolve(archive).toString(),
                name);
        return folder.resolve(archive);
    }
}
