package dev.gcscache.goals.inputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.PathPattern;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.SourceFolders;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.session.Build;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Suggestions;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Fills the items of a rule in for one execution. An item is a parameter's name, or a text with {@code ${...}} in it.
 *
 * @param obstacles collects the reasons why the execution cannot be cached
 */
public record RuleItems(Rule rule, GoalHost goal, Build build, Checkout checkout, List<Obstacle> obstacles) {
    /** Under {@code ignore} for a goal that asks for dependencies in vain, and under {@code artifacts} for one that resolves them itself. */
    static final String DEPENDENCIES = "dependencies";

    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{([^}]+)}");
    private static final Pattern CHECK = Pattern.compile("(?i):[^:@]*(check|validate|verify|analyze|lint)[^:@]*@");
    private static final Set<Role> WITHOUT_PARAMETERS =
            Set.of(Role.ENVIRONMENT, Role.VARIABLES, Role.IGNORE_VARIABLES, Role.PROGRAMS, Role.HOSTS, Role.IMAGES);

    public RuleItems(Rule rule, GoalHost goal, Build build) {
        this(rule, goal, build, Checkout.around(build.baseDir()), new ArrayList<>());
    }

    /** Whether the goal is named like one that is there for its verdict. */
    public boolean isCheck() {
        return CHECK.matcher(goal.id()).find();
    }

    void refuse(Obstacle.Kind kind, String subject) {
        obstacles.add(new Obstacle(kind, subject));
    }

    /** A built-in rule serves many versions of a plugin, but what the user names must exist. */
    public void checkNames() {
        Set<String> known = new TreeSet<>(goal.parameters().keySet());
        known.add(DEPENDENCIES);
        for (Rule.Item item : rule.items()) {
            if (!item.place().isEmpty()
                    && !WITHOUT_PARAMETERS.contains(item.role())
                    && NAME.matcher(item.text()).matches()
                    && !known.contains(item.text())) {
                throw new ConfigException(item.place() + ": " + goal.name() + " has no parameter " + item.text() + ". "
                        + Suggestions.closest(item.text(), known)
                                .map(meant -> "Write " + meant + ".")
                                .orElse("For a file or folder, write ./" + item.text() + "."));
            }
        }
    }

    /** Those that name artifacts which the plugin resolves itself. A rule of the user's need not list the plain ones. */
    List<String> artifacts() {
        Stream<String> evident = goal.parameters().keySet().stream()
                .filter(name -> !rule.isBuiltIn() && !rule.texts(Role.IGNORE).contains(name))
                .filter(name -> name.matches("(?i).*artifact(item)?s?")
                        || requireNonNull(goal.parameters().get(name)).values().stream()
                                .map(value -> value.way().replaceFirst(".*/", ""))
                                .toList()
                                .containsAll(List.of("artifactId", "version")));
        return Stream.concat(rule.texts(Role.ARTIFACTS).stream(), evident)
                .distinct()
                .toList();
    }

    /** The parameters to which the rule gives one of these roles. */
    Set<String> parametersIn(Set<Role> roles) {
        return rule.items().stream()
                .filter(item -> roles.contains(item.role()))
                .flatMap(item -> NAME.matcher(item.text()).matches()
                        ? Stream.of(item.text())
                        : EXPRESSION.matcher(item.text()).results().map(found -> found.group(1)))
                .collect(Collectors.toSet());
    }

    List<String> texts(Role role) {
        Set<String> texts = new LinkedHashSet<>();
        for (String item : rule.texts(role)) {
            texts.addAll(texts(item));
        }
        return List.copyOf(texts);
    }

    /** One for each value of what it names, and none if that is not set. */
    public List<String> texts(String item) {
        if (NAME.matcher(item).matches()) {
            return parameter(item);
        }
        Matcher first = EXPRESSION.matcher(item);
        if (!first.find()) {
            return List.of(item);
        }
        String name = first.group(1);
        List<String> rests = texts("/" + item.substring(first.end()));
        List<String> texts = new ArrayList<>();
        for (String value : goal.parameters().containsKey(name) ? parameter(name) : goal.evaluate(first.group())) {
            for (String rest : rests) {
                texts.add(item.substring(0, first.start()) + value + rest.substring(1));
            }
        }
        return texts;
    }

    public List<String> parameter(String name) {
        GoalHost.Parameter parameter = goal.parameters().get(name);
        return parameter == null ? List.of() : parameter.texts();
    }

    /** The paths that an item names. Maven and many plugins read one text with commas as a list. */
    List<String> paths(String item) {
        Set<String> paths = new LinkedHashSet<>();
        for (String text : texts(item)) {
            paths.add(text);
            if (text.contains(",")
                    && LocalPaths.tryResolve(build.baseDir(), text)
                            .filter(Files::exists)
                            .isEmpty()) {
                Text.split(text, ',').stream()
                        .map(String::strip)
                        .filter(piece -> !piece.isEmpty())
                        .forEach(paths::add);
            }
        }
        return List.copyOf(paths);
    }

    /** Empty for a text that can be no path. */
    Optional<PathPattern> path(String text) {
        try {
            return Optional.of(PathPattern.of("a rule", LocalPaths.withoutScheme(text), build));
        } catch (ConfigException | IllegalArgumentException notAPath) {
            return Optional.empty();
        }
    }

    /** Tells the files that the rule names under {@code ignore}. */
    public Predicate<Path> ignoredFiles() {
        List<Area> areas = rule.texts(Role.IGNORE).stream()
                .filter(item -> item.contains("/"))
                .flatMap(item -> texts(item).stream())
                .flatMap(text -> path(text).stream())
                .map(path -> Area.of(Role.IGNORE, LocalPaths.relative(build.baseDir(), path.start()), path.rest()))
                .toList();
        return file -> !areas.isEmpty()
                && areas.stream().anyMatch(area -> area.holds(LocalPaths.relative(build.baseDir(), file)));
    }

    /** What counts of a file's content. Of one that tests read and that their rule relocates, that is its text without the machine's paths. */
    public String contentOf(Path file, OutputAreas areas, Fingerprints fingerprints) throws IOException {
        if (!rule.runsTests() || !areas.has(Role.RELOCATE, LocalPaths.relative(build.baseDir(), file))) {
            return fingerprints.ofFile(file);
        }
        byte[] bytes = Files.readAllBytes(file);
        return checkout.portable(FileNames.decode(bytes, 0, bytes.length), build);
    }

    /** Where the goal writes. Without a word on that, it is anywhere in the build directory. */
    public OutputAreas outputs(List<Path> moreScratch, boolean accumulates) {
        Path module = Places.real(build.baseDir());
        List<Area> areas = new ArrayList<>();
        for (Role role : List.of(
                Role.OUTPUTS,
                Role.SIDE_OUTPUTS,
                Role.REWRITES,
                Role.STATE,
                Role.OUTPUT_LIST,
                Role.SCRATCH,
                Role.RELOCATE,
                Role.VARYING,
                Role.BACKDATE)) {
            for (String text : texts(role)) {
                path(text)
                        .ifPresent(path -> areas.add(
                                Area.of(role, LocalPaths.relative(build.baseDir(), path.start()), path.rest())));
            }
        }
        String buildDirectory =
                LocalPaths.relative(build.baseDir(), goal.layout().buildDirectory());
        if (rule.texts(Role.OUTPUTS).isEmpty()) {
            areas.add(Area.of(Role.SIDE_OUTPUTS, buildDirectory, null));
        }
        moreScratch.forEach(file -> areas.add(Area.of(Role.SCRATCH, LocalPaths.relative(build.baseDir(), file), null)));
        OutputAreas outputs =
                new OutputAreas(module, buildDirectory, areas, accumulates, !accumulates && !rule.isOpen());
        Stream.concat(Stream.of(Area.of(Role.OUTPUTS, outputs.buildDirectory(), null)), outputs.results().stream())
                .forEach(area -> {
                    boolean inside = area.root().isEmpty() ? area.pattern() != null : LocalPaths.isPlain(area.root());
                    if (!inside || outputs.isBehindLink(area.root())) {
                        refuse(Obstacle.Kind.OUTPUT_ELSEWHERE, area.root().isEmpty() ? "." : area.root());
                    }
                });
        checkApartFromSources(outputs);
        return outputs;
    }

    private void checkApartFromSources(OutputAreas outputs) {
        for (Area area : outputs.results()) {
            if (!outputs.isDisposable(area.root())) {
                SourceFolders sources =
                        new SourceFolders(outputs.module(), outputs.module(), goal.layout(), outputs.module());
                Path root = outputs.path(area.root());
                String pattern = area.pattern();
                boolean deep = pattern == null || pattern.contains("/") || pattern.contains("**");
                if (deep ? sources.touch(root) : sources.hold(root)) {
                    refuse(Obstacle.Kind.AMONG_SOURCES, area.toString());
                }
            }
        }
    }

    /** Refuses a goal that is off, skipped, or in a case that its rule excludes. */
    public void checkCacheable() throws IOException {
        if (!rule.isCached()) {
            refuse(Obstacle.Kind.TURNED_OFF, "");
            return;
        }
        for (String name : Stream.concat(ParameterText.SWITCHES.stream(), rule.texts(Role.SKIP).stream())
                .toList()) {
            if (texts(name).stream().anyMatch("true"::equalsIgnoreCase)) {
                refuse(Obstacle.Kind.SKIPPED, name);
            }
        }
        for (Rule.Condition condition : rule.conditions()) {
            List<String> texts = new ArrayList<>();
            for (String text : texts(condition.subject())) {
                Path file = path(text)
                        .map(PathPattern::start)
                        .filter(Files::isRegularFile)
                        .orElse(null);
                if (!condition.isFile() || file != null) {
                    texts.add(condition.isFile() ? Text.decode(Files.readAllBytes(requireNonNull(file))) : text);
                }
            }
            if (condition.pattern().matcher(String.join(" ", texts)).find() == condition.wanted()) {
                refuse(Obstacle.Kind.CONDITION, condition.because());
            }
        }
        obstacles.addAll(goal.obstacles());
    }
}
