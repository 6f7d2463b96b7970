package dev.gcscache.goals.inputs;

import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.PathPattern;
import dev.gcscache.machine.FileNames;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the key of an execution from its rule. What the rule does not know either counts, or keeps the goal out of the cache. */
public record GoalKeys(RuleItems items, OutputSurvey outputs, Fingerprints fingerprints) {
    /** Under {@code ignore} for a goal that asks for dependencies in vain, and under {@code artifacts} for one that resolves them itself. */
    static final String DEPENDENCIES = "dependencies";

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s=,\"'@" + File.pathSeparator + "]+");
    private static final Pattern NAMES_A_FOLDER =
            Pattern.compile("(?i).*(dir|director(y|ie)|folder|path|root|location)s?");
    private static final Set<String> SWITCH_VALUES = Set.of("", "true", "false");
    private static final Set<Role> PLACING = Set.of(
            Role.INPUTS,
            Role.LINKED_INPUTS,
            Role.COMPILE_CLASS_PATH,
            Role.RUNTIME_CLASS_PATH,
            Role.OUTPUTS,
            Role.SIDE_OUTPUTS,
            Role.STATE,
            Role.SCRATCH,
            Role.IGNORE,
            Role.VALUES);

    /** {@code made} are files that the goal has written since the survey. Throws an {@link Obstacle}. */
    public GoalKey make(Set<String> made) throws IOException {
        GoalHost goal = items.goal();
        Predicate<Path> ignored = items.ignoredFiles();
        KeyParts parts = new KeyParts(
                items,
                outputs,
                name -> outputs.mayOwn(name)
                        || made.contains(name)
                        || outputs.areas().isScratch(name)
                        || ignored.test(
                                FileNames.resolve(items.build().baseDir(), name).normalize()),
                fingerprints);
        parts.add("the goal", goal.module() + " " + goal.id());
        parts.add("the plugin", goal.plugin());
        // A rule decides whether a run is stored, and what counts of it.
        items.rule().items().stream()
                .map(item -> item.role().field() + " " + item.text())
                .distinct()
                .sorted()
                .forEach(item -> parts.add("its rule", item));
        parts.add("the outputs", outputs.areas().results().toString());
        addInputs(parts);
        addParameters(parts);
        if (items.rule().runsTests()) {
            ForkSettings fork = new ForkSettings(items);
            new TestParts(items, parts, fork).add();
            addNamedFiles(
                    "argLine",
                    new ParameterText("", fork.options() + " " + fork.early().values()),
                    parts);

        } else {
            addEarlierFiles(parts);
            new ClassPathParts(items, parts).add();
        }
        new ClassPathParts(items, parts).addArtifacts();
        new EnvironmentParts(items, parts).add();
        return parts.key();
    }

    /** A goal may build on what other goals of this build have put among its outputs. */
    private void addEarlierFiles(KeyParts parts) throws IOException {
        for (String name : outputs.fromThisBuild()) {
            Path file = FileNames.resolve(items.build().baseDir(), name);
            if (outputs.areas().has(Role.OUTPUTS, name) && Files.isRegularFile(file)) {
                parts.addFile(file, false);
            }
        }
    }

    private void addInputs(KeyParts parts) throws IOException {
        boolean named = false;
        for (Rule.Item item : items.rule().items()) {
            if (item.role() == Role.INPUTS || item.role() == Role.LINKED_INPUTS) {
                named = true;
                for (String text : items.paths(item.text())) {
                    addInput(item, text, parts);
                }
            }
        }
        if (named && !items.rule().runsTests() && !parts.hasFile(name -> true)) {
            throw new Obstacle.Thrown(Obstacle.Kind.NO_INPUTS, "");
        }
    }

    private void addInput(Rule.Item item, String text, KeyParts parts) throws IOException {
        if (text.matches("(?is)(https?|ftp|jar):.*")) {
            throw new Obstacle.Thrown(Obstacle.Kind.REMOTE_INPUT, item.text());
        }
        boolean linked = item.role() == Role.LINKED_INPUTS;
        PathPattern place = items.path(text).orElse(null);
        boolean found = place != null && parts.addFiles(place, linked);
        // A plugin may look a plain name up in the folders above the module, or on its class path.
        boolean plain = !item.text().contains("/") && !text.matches("(?s)([/\\\\]|[A-Za-z]:|file:).*");
        for (Path file : plain && !found ? parts.find(List.of(text), null) : List.<Path>of()) {
            if (Files.isRegularFile(file)) {
                parts.addFile(file, linked);
            }
        }
        if (linked
                && !found
                && !item.text().contains("/")
                && !text.startsWith(items.build().baseDir().toString())) {
            for (byte[] resource :
                    items.goal().resource(Text.stripSlashes(text)).stream().toList()) {
                parts.addResource(text, resource);
            }
        }
        // A folder without files changes nothing, and a root that the goal adds itself is there only the second time.
        if (found || plain) {
            parts.add("the paths in " + item.text(), text);
        }
    }

    private void addParameters(KeyParts parts) throws IOException {
        Set<String> placed = items.parametersIn(PLACING);
        for (String item : items.rule().texts(Role.VALUES)) {
            parts.add(item, items.texts(item).toString());
        }
        for (Map.Entry<String, GoalHost.Parameter> entry :
                items.goal().parameters().entrySet()) {
            String name = entry.getKey();
            GoalHost.Parameter parameter = entry.getValue();
            if (placed.contains(name)) {
                continue;
            }
            if (parameter.kind() == GoalHost.Kind.OBJECT) {
                throw new Obstacle.Thrown(Obstacle.Kind.UNKNOWN_OBJECT, name);
            } else if (parameter.kind() == GoalHost.Kind.PATH
                    && !parameter.texts().isEmpty()) {
                throw new Obstacle.Thrown(Obstacle.Kind.UNKNOWN_PATH, name);
            } else if (parameter.kind() == GoalHost.Kind.PROJECT
                    && !items.rule().isBuiltIn()) {
                parts.add(
                        "the project's version",
                        items.texts("${project.version}").toString());
            }
            boolean isResolved = items.rule().texts(Role.ARTIFACTS).contains(name);
            for (ParameterText value : parameter.values()) {
                // A module of this build counts by its content, whatever its version.
                parts.add(
                        name,
                        value.way() + "\0" + (isResolved && value.way().endsWith("/version") ? "" : value.text()));
                addNamedFiles(name, value, parts);
            }
        }
    }

    /** A text may be a path, or a command line with paths in it. */
    private void addNamedFiles(String parameter, ParameterText value, KeyParts parts) throws IOException {
        // Most parameters are switches.
        if (SWITCH_VALUES.contains(value.text())) {
            return;
        }
        boolean meansFolder = NAMES_A_FOLDER.matcher(parameter + value.way()).matches();
        for (String word : Stream.concat(Stream.of(value.text()), BETWEEN_WORDS.splitAsStream(value.text()))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList()) {
            for (Path path : parts.find(List.of(word), null)) {
                if (Files.isRegularFile(path)) {
                    parts.addFile(path, false);
                } else if ((meansFolder || word.matches("(?s).*[/\\\\].*"))
                        && Files.isDirectory(path)
                        && !parts.knows(path)
                        && !items.rule().runsTests()) {
                    throw new Obstacle.Thrown(Obstacle.Kind.UNKNOWN_PATH, parameter);
                }
            }
        }
    }
}
