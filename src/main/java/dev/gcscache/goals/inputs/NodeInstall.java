package dev.gcscache.goals.inputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An install by npm, pnpm or Yarn 1 in {@code folder}. Node is not watched, so it may read only what the rule declares. */
public record NodeInstall(String tool, Path folder, Path home, boolean runsScripts) {
    private static final Pattern GOAL = Pattern.compile("com\\.github\\.eirslett:frontend-maven-plugin:(p?npm|yarn)@");
    private static final Pattern SCRIPT = Pattern.compile("(pre|post)?install");
    private static final Pattern OWN_SCRIPT =
            Pattern.compile("(pre|post)?(install|prepare|dependencies)|prepublish|pnpm:devPreinstall");
    private static final Pattern LOCAL = Pattern.compile(
            "(?s)((git\\+)?file:|link:|workspace:|\\.|~?/|[A-Za-z]:[/\\\\]).*|(?!patches/)[^:]*\\.(patch|diff|tgz|tar|gz)");

    /** A line of a settings file that only says where packages come from, or what the tool prints. */
    private static final Pattern HARMLESS =
            Pattern.compile("\\s*\"?($|[#;@]|//|registry|_auth|always-auth|email|username"
                    + "|(https?-|no-?)?proxy|ca(file)?\\b|strict-ssl|fund|audit|update-notifier|init|loglevel|progress"
                    + "|lastUpdateCheck|disable-self-update-check)");

    private static final Pattern LEADS_ELSEWHERE = Pattern.compile(
            "\\$\\{|yarn-path|pnpmfile|(user|global)config|cwd|(modules-|store-|lockfile-)(folder|dir)");

    /** Their scripts print a notice, or settle the files of their own package by the platform and the other packages. */
    private static final Set<String> SELF_CONTAINED = Set.of(
            "@parcel/watcher",
            "@swc/core",
            "@tailwindcss/oxide",
            "core-js",
            "core-js-pure",
            "es5-ext",
            "esbuild",
            "fsevents",
            "lmdb",
            "msgpackr-extract",
            "protobufjs",
            "unrs-resolver",
            "vue-demi");

    /** Ask before the goal and after it, since only npm's lock file tells beforehand which packages have scripts. */
    public static List<Obstacle> obstacles(RuleItems items) throws IOException {
        Matcher goal = GOAL.matcher(items.goal().id());
        if (!goal.lookingAt() || !items.rule().isBuiltIn()) {
            return List.of();
        }
        Path folder = items.build().baseDir().resolve(String.join("", items.parameter("workingDirectory")));
        boolean runsScripts = Stream.of(
                        String.join(" ", items.parameter("arguments")).split("\\s+"))
                .filter(flag -> flag.contains("ignore-scripts"))
                .reduce((first, last) -> last)
                .filter("--ignore-scripts"::equals)
                .isEmpty();
        return new NodeInstall(
                        goal.group(1),
                        folder.normalize(),
                        items.build().environment().userHome(),
                        runsScripts)
                .reasons().stream()
                        .map(reason -> new Obstacle(Obstacle.Kind.CONDITION, reason))
                        .toList();
    }

    List<String> reasons() throws IOException {
        List<String> reasons = new ArrayList<>();
        JsonNode manifest = json(folder.resolve("package.json"));
        if (runsScripts && hasScript(folder, OWN_SCRIPT)) {
            reasons.add("package.json has scripts that an install runs");
        }
        if (Stream.of("dependencies", "devDependencies", "optionalDependencies", "peerDependencies")
                        .anyMatch(field -> namesLocalFile(manifest.path(field)))
                || Stream.of("overrides", "resolutions", "pnpm")
                        .anyMatch(field -> namesLocalFile(manifest.path(field)))) {
            reasons.add("package.json names other folders or files");
        }
        for (Path file : unseenSettings()) {
            reasons.add(file + " has settings that may change an install");
        }
        Set<String> scripted = runsScripts ? scriptedPackages() : new TreeSet<>();
        scripted.removeAll(SELF_CONTAINED);
        if (!scripted.isEmpty()) {
            reasons.add("the install scripts of " + Format.some(List.copyOf(scripted))
                    + " may read and write anywhere. Add --ignore-scripts to the arguments, or declare a cache");
        }
        return reasons;
    }

    private static boolean namesLocalFile(JsonNode node) {
        return LOCAL.matcher(node.asText()).matches() || node.valueStream().anyMatch(NodeInstall::namesLocalFile);
    }

    /** The files that make the install part of a workspace, change it from outside, or bring in further files. */
    private List<Path> unseenSettings() throws IOException {
        List<String> names = switch (tool) {
            case "yarn" -> List.of(".npmrc", ".yarnrc", ".yarnrc.yml");
            case "pnpm" -> List.of("pnpm-workspace.yaml", ".pnpmfile.cjs", ".pnpmfile.mjs");
            default -> List.of();
        };
        Set<Path> files = new TreeSet<>(List.of(folder.resolve(".npmrc"), home.resolve(".npmrc")));
        names.forEach(name -> files.add(home.resolve(name)));
        if (tool.equals("pnpm")) {
            Stream.of(".config/pnpm", "Library/Preferences/pnpm", "AppData/Local/pnpm/config")
                    .map(home::resolve)
                    .forEach(place -> files.addAll(List.of(place.resolve("rc"), place.resolve("config.yaml"))));
        }
        List<Path> unseen = new ArrayList<>();
        for (Path above = folder; above != null; above = above.getParent()) {
            names.stream().map(above::resolve).forEach(files::add);
            if (json(above.resolve("package.json")).has("workspaces")) {
                unseen.add(above.resolve("package.json"));
            }
        }
        for (Path file : files) {
            boolean isInput = file.equals(folder.resolve(".npmrc")) || file.equals(folder.resolve(".yarnrc"));
            if (Files.isRegularFile(file)
                    && Text.decode(Files.readAllBytes(file))
                            .lines()
                            .filter(line -> !HARMLESS.matcher(line).lookingAt())
                            .anyMatch(line ->
                                    !isInput || LEADS_ELSEWHERE.matcher(line).find())) {
                unseen.add(file);
            }
        }
        return unseen;
    }

    private Set<String> scriptedPackages() throws IOException {
        Set<String> names = new TreeSet<>();
        Path shrinkwrap = folder.resolve("npm-shrinkwrap.json");
        JsonNode locked = tool.equals("npm")
                ? json(Files.exists(shrinkwrap) ? shrinkwrap : folder.resolve("package-lock.json"))
                        .path("packages")
                : Json.object();
        locked.forEachEntry((place, entry) -> {
            if (!place.isEmpty() && entry.path("hasInstallScript").asBoolean()) {
                names.add(entry.path("name").asText(place.replaceFirst(".*node_modules/", "")));
            }
        });
        if (locked.isEmpty()) {
            addScripted(folder.resolve("node_modules"), names);
        }
        return names;
    }

    /** Looks at the packages in a {@code node_modules}, a scope or pnpm's store, and at those that they hold. */
    private static void addScripted(Path packages, Set<String> names) throws IOException {
        for (String name : Files.isDirectory(packages) ? Walker.names(packages) : List.<String>of()) {
            Path one = FileNames.resolve(packages, name);
            if ((name.startsWith("@") && !packages.endsWith(".pnpm")) || name.equals(".pnpm")) {
                addScripted(one, names);
            } else if (Files.isDirectory(one, NOFOLLOW_LINKS)) {
                if (hasScript(one, SCRIPT)) {
                    names.add(json(one.resolve("package.json")).path("name").asText(name));
                }
                addScripted(one.resolve("node_modules"), names);
            }
        }
    }

    /** The tools run node-gyp for a {@code binding.gyp} unasked. */
    private static boolean hasScript(Path place, Pattern script) throws IOException {
        return Files.exists(place.resolve("binding.gyp"))
                || json(place.resolve("package.json"))
                        .path("scripts")
                        .propertyStream()
                        .anyMatch(entry -> script.matcher(entry.getKey()).matches());
    }

    private static JsonNode json(Path file) throws IOException {
        try {
            return Files.isRegularFile(file) ? Json.parseLarge(Files.readAllBytes(file)) : Json.object();
        } catch (Json.MalformedException e) {
            throw new IOException(file + " " + e.problem(), e);
        }
    }
}
