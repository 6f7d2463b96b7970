package dev.gcscache.goals.inputs;

import static dev.gcscache.inputs.EntryFiles.MODULE;
import static dev.gcscache.inputs.EntryFiles.VERSIONS;

import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.JarManifest;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Adds to a key what is known of a run of tests before it starts, and what is read where the agent does not look. */
public record TestParts(RuleItems items, KeyParts parts, JvmSettings fork) {

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s=,\"'\\[\\]" + File.pathSeparator + "]+");

    public void add() throws IOException {
        RuleParts declared = new RuleParts(items, parts);
        declared.add();
        // What the plugin reads in the JVM of Maven is not watched.
        declared.unplaced().forEach((name, parameter) -> {
            if (parameter.kind() == GoalHost.Kind.OBJECT
                    || (parameter.kind() == GoalHost.Kind.PATH
                            && !parameter.texts().isEmpty())) {
                items.refuse(Obstacle.Kind.UNKNOWN_PARAMETER, name);
            }
        });
        for (Jdk jdk : new EnvironmentParts(items, parts).add()) {
            if (!jdk.loadsAgents()) {
                items.refuse(Obstacle.Kind.CONDITION, "the JVM in " + jdk.home() + " cannot load the agent");
            }
        }
        WatchedEntries entries = WatchedEntries.of(items);
        parts.classPath = entries;
        JvmPaths paths = new JvmPaths(parts, entries.byName().values());
        for (String options : fork.allOptions()) {
            paths.add(options);
        }
        addTests(entries, paths.loadsEarly());
        addReleases(entries, paths.loadsEarly());
        boolean modular = WatchedEntries.isModular(items);
        for (Map.Entry<String, Path> entry : entries.byName().entrySet()) {
            Path path = entry.getValue();
            // A test that takes a resource for a file passes on a folder, and fails on its jar.
            parts.add("the form of " + entry.getKey(), Files.isRegularFile(path) ? "jar" : "folder");
            addVersions(entry.getKey(), path);
            if (modular && Files.exists(path)) {
                parts.add(
                        "the module in " + entry.getKey(),
                        parts.fingerprints.ofModule(path)
                                + names(path, name -> true).stream()
                                        .map(name -> name.replaceFirst("[^/]*$", ""))
                                        .distinct()
                                        .toList());
            }
        }
        fork.early().forEach(parts::add);
        fork.named().forEach(parts::add);
        parts.add("argLine", fork.options());
        if (items.obstacles().isEmpty()) {
            parts.add("the time zone or the locale", items.goal().forkDefaults());
        }
        // The JVM reads some files before the agent starts, such as its security policy.
        for (String word :
                BETWEEN_WORDS.split(fork.options() + " " + fork.early().values(), 0)) {
            for (Path file :
                    LocalPaths.tryResolve(JvmPaths.directoryOf(items), word).filter(Files::isRegularFile).stream()
                            .toList()) {
                paths.addFile(file);
            }
        }
    }

    private void addReleases(WatchedEntries entries, boolean loadsEarly) {
        entries.pinned().forEach((name, jar) -> parts.add(name, jar.version()));
        // An agent that a variable names starts before ours.
        if (loadsEarly || fork.allOptions().stream().skip(1).anyMatch(options -> options.contains("-javaagent"))) {
            entries.releases().forEach((name, jar) -> parts.add(name, jar.version()));
        }
        parts.add(
                "the class path's order",
                entries.order().stream()
                                .filter(name -> !entries.releases().containsKey(name))
                                .toList() + " " + entries.watchesReleases());
    }

    /**
     * A class for a newer Java takes the place of one that the tests have asked for by its plain name, if the manifest says so. A
     * module's descriptor is left out: it holds the version, and a class loader never reads it.
     */
    private void addVersions(String name, Path entry) throws IOException {
        if (Files.isRegularFile(entry)) {
            parts.add("the manifest of " + name, JarManifest.in(entry).forJvm());
            EntryFiles.versioned(parts.fingerprints.inJar(entry))
                    .forEach((file, hash) ->
                            parts.add(VERSIONS + " in " + name, file + (file.endsWith(MODULE) ? "" : hash)));
        } else if (Files.isDirectory(entry.resolve(VERSIONS))) {
            parts.add(
                    VERSIONS + " in " + name,
                    parts.fingerprints.ofEntry(
                            entry.resolve(VERSIONS),
                            Fingerprints.Depth.WHOLE,
                            file -> parts.isOwn(file) || file.endsWith(MODULE)));
        }
    }

    /**
     * Surefire chooses the tests in Maven's JVM: by their names and, where it starts several JVMs, by their content and by what they
     * inherit. Its default leaves nested classes out, but any pattern of the user's ends that.
     */
    private void addTests(WatchedEntries entries, boolean loadsEarly) throws IOException {
        boolean scansDependencies = !items.parameter("dependenciesToScan").isEmpty();
        boolean oneJvm = WatchedEntries.hasOneJvm(items);
        Path folder =
                FileNames.resolve(items.build().baseDir(), String.join("", items.parameter("testClassesDirectory")));
        List<String> classes = names(folder, name -> name.endsWith(".class"));
        if (!scansDependencies && classes.stream().noneMatch(mayBeTest())) {
            items.refuse(Obstacle.Kind.NO_INPUTS, "");
        }
        Predicate<String> mayBeTest = mayBeTest();
        for (String name : classes) {
            parts.testClasses.put(name, mayBeTest.test(name));
            addChoice(name.substring(0, name.lastIndexOf('.')).replace('/', '.'), "test");
        }
        for (Map.Entry<String, Path> entry : entries.byName().entrySet()) {
            boolean whole = loadsEarly
                    || scansDependencies
                    || (!oneJvm && entry.getValue().equals(folder));
            if (whole || !oneJvm) {
                Fingerprints.Depth depth = whole ? Fingerprints.Depth.CODE : Fingerprints.Depth.DECLARATIONS;
                String hash = parts.fingerprints.ofEntry(entry.getValue(), depth, parts::isOwn);
                if (loadsEarly) {
                    parts.add(entry.getKey(), hash);
                } else {
                    addChoice(entry.getKey(), hash);
                }
            }
        }
    }

    private void addChoice(String name, String text) {
        parts.add(name, text);
        parts.ofChoice.add(new Input.Value(name));
    }

    /** A parent pom often gives every module an execution of Failsafe, though few have tests for it. */
    private Predicate<String> mayBeTest() {
        boolean isChosen = Stream.of("test", "includesFile", "suiteXmlFiles")
                .anyMatch(name -> !items.parameter(name).isEmpty());
        return isChosen || !items.rule().isBuiltIn()
                ? name -> true
                : TestNames.of(items.parameter("includes"), items.goal().id().contains(":maven-failsafe-plugin:"));
    }

    private List<String> names(Path entry, Predicate<String> wanted) throws IOException {
        return parts.fingerprints.names(entry).stream()
                .filter(wanted)
                .filter(name -> !parts.isOwn(entry.resolve(name)))
                .toList();
    }
}
