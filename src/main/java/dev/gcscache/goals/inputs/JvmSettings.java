package dev.gcscache.goals.inputs;

import dev.gcscache.agent.Libraries;
import dev.gcscache.agent.Watch;
import dev.gcscache.entry.Effect;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Secrets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variables and properties of the JVM in which a goal's work is done. Each is told as all that is said about its name, so it does
 * not matter which source outranks which.
 */
public final class JvmSettings {
    private static final Pattern OPTIONS = Pattern.compile("JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS|_JAVA_OPTIONS");

    /** The JVM reads these before the agent can see it. */
    private static final Pattern EARLY_VARIABLE = Pattern.compile("TZ|LANG|LC_.*|LD_.*|DYLD_.*|" + OPTIONS);

    private static final Pattern EARLY_PROPERTY = Pattern.compile(
            "(java|javax|jdk|sun|com\\.sun|file|user(?!\\.name$)|os|line|path|native|stdout|stderr|surefire)\\..*");

    /** MicroProfile's way to give a setting for one profile. */
    private static final Pattern PROFILE = Pattern.compile("^(%[^.]+\\.|_[^_]+_)");

    private static final Pattern LATE = Pattern.compile("@\\{([^}]+)}");
    private static final Pattern DEFINITION = Pattern.compile("(?<=^|\\s)-D([\\w.-]+)=([^\\s\"']*)(?=\\s|$)");
    private static final Pattern JACOCO_JAR = Pattern.compile("(?i)-javaagent:((?:(?!-javaagent)[^=])*jacoco[^=]*)=");
    private static final Pattern JACOCO = Pattern.compile(
            "(?i)-javaagent:[^=]*jacoco[^=]*=(?:[^\\s\"]*,)?destfile=((?:[^,\"\\s]|\\s(?![-\"\\s]|$))+)");

    private final RuleItems items;
    private final String argLine;
    private final Map<String, String> variables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, String> properties = new TreeMap<>();

    public JvmSettings(RuleItems items) {
        this.items = items;
        Map<String, String> ofProject = new HashMap<>();
        items.goal().state().additions().stream()
                .filter(effect -> effect.kind() == Effect.Kind.PROPERTY)
                .forEach(effect -> ofProject.put(effect.subject(), effect.detail(Effect.VALUE)));
        argLine = LATE.matcher(String.join(" ", items.parameter("argLine")))
                .replaceAll(late -> Matcher.quoteReplacement(ofProject.getOrDefault(late.group(1), late.group())));

        new TreeMap<>(items.build().environment().variables())
                .forEach((name, value) -> say(variables, name, "inherited", value));
        values("environmentVariables")
                .forEach(value -> say(variables, value.way().replaceFirst("^/", ""), "set", value.text()));
        say(properties, "user.name", "machine", System.getProperty("user.name"));
        items.goal().userProperties().forEach((name, value) -> say(properties, name, "typed", value));
        items.goal().jvmProperties().forEach((name, value) -> {
            if (!items.rule().runsTests() && !properties.containsKey(name)) {
                say(properties, name, "typed", value);
            }
        });
        values("systemPropertyVariables")
                .forEach(value -> say(properties, value.way().replaceFirst("^/", ""), "set", value.text()));
        DEFINITION
                .matcher(argLine)
                .results()
                .forEach(found -> say(properties, found.group(1), "argLine", found.group(2)));
    }

    private List<ParameterText> values(String parameter) {
        return Stream.ofNullable(items.goal().parameters().get(parameter))
                .flatMap(found -> found.values().stream())
                .toList();
    }

    private static void say(Map<String, String> all, String name, String source, String value) {
        all.merge(name, source + " " + value + "\n", String::concat);
    }

    /** The file to which JaCoCo's agent writes. */
    public Optional<Path> coverageFile() {
        return JACOCO.matcher(argLine)
                .results()
                .findFirst()
                .filter(found -> !found.group(1).contains("${"))
                .flatMap(found -> LocalPaths.tryResolve(items.build().baseDir(), found.group(1)));
    }

    /** The jar of JaCoCo's agent. Without one, it is the module's folder. */
    public Path coverageAgent() {
        return JACOCO_JAR
                .matcher(argLine)
                .results()
                .findFirst()
                .map(found -> found.group(1))
                .flatMap(jar -> LocalPaths.tryResolve(items.build().baseDir(), jar))
                .orElse(items.build().baseDir());
    }

    public boolean appendsCoverage() {
        return !argLine.contains("append=false");
    }

    /** Without the properties, which count one by one. */
    String options() {
        return DEFINITION.matcher(argLine).replaceAll("");
    }

    /** All that the JVM gets as options. */
    List<String> allOptions() {
        Stream<String> inherited = items.build().environment().variables().entrySet().stream()
                .filter(variable -> OPTIONS.matcher(variable.getKey()).matches())
                .map(Map.Entry::getValue);
        Stream<String> set = values("environmentVariables").stream()
                .filter(value ->
                        OPTIONS.matcher(value.way().replaceFirst("^/", "")).matches())
                .map(ParameterText::text);
        return Stream.concat(Stream.of(argLine), Stream.concat(inherited, set)).toList();
    }

    /** Those that the rule names. The user's count though the rule ignores them too. */
    Map<Input, String> named() {
        return said(setting -> items.rule().names(Role.VARIABLES, setting.name()) && isSet(setting));
    }

    private Map<Input, String> said(Predicate<Input.Setting> wanted) {
        Map<Input, String> said = new LinkedHashMap<>();
        for (Input.Source source : Input.Source.values()) {
            from(source).forEach((name, value) -> {
                Input.Setting setting = new Input.Setting(source, name);
                if (wanted.test(setting)) {
                    said.put(setting, value);
                }
            });
        }
        return said;
    }

    private Map<String, String> from(Input.Source source) {
        return source == Input.Source.VARIABLE ? variables : properties;
    }

    /** The same for those that count whether a test asks for them or not. Spring Cloud fails on any that it cannot decrypt. */
    Map<Input, String> early() {
        return said(setting -> of(setting).contains("{cipher}")
                || ((setting.source() == Input.Source.VARIABLE ? EARLY_VARIABLE : EARLY_PROPERTY)
                                .matcher(setting.name())
                                .matches()
                        && !of(setting).isEmpty()));
    }

    /** Whether a key gets a value of it. */
    public boolean isSet(Input.Setting setting) {
        return !of(setting).isEmpty() || (from(setting.source()).containsKey(setting.name()) && isNamedByUser(setting));
    }

    private boolean isNamedByUser(Input.Setting setting) {
        return items.rule().names(Role.IGNORE_VARIABLES, setting.name())
                && items.rule().ofUser().names(Role.VARIABLES, setting.name());
    }

    /** Empty if it is not set, or ignored. */
    public String of(Input.Setting setting) {
        return items.rule().names(Role.IGNORE_VARIABLES, setting.name())
                ? ""
                : from(setting.source()).getOrDefault(setting.name(), "");
    }

    /** Whether the text holds a secret, such as the value of a setting that is named like one. */
    public boolean holdsSecret(String text) {
        return Secrets.holdsSecret(text, items.build().environment().variables())
                || Secrets.holdsSecret(text, items.goal().userProperties())
                || Stream.of("environmentVariables", "systemPropertyVariables")
                        .flatMap(name -> values(name).stream())
                        .anyMatch(value ->
                                Secrets.holdsSecret(text, Map.of(value.way().replaceFirst("^/", ""), value.text())));
    }

    /** The settings that some of the inputs stand for now. */
    public Set<Input> meantBy(Set<Input> inputs) {
        Set<Input> meant = new HashSet<>();
        if (inputs.stream().anyMatch(Input.SettingsLike.class::isInstance)) {
            meant.addAll(said(setting -> Stream.of(
                                            setting.name(),
                                            PROFILE.matcher(setting.name()).replaceFirst(""))
                                    .anyMatch(name -> isAmong(name, inputs))
                            && !of(setting).isEmpty())
                    .keySet());
        }
        for (Input input : inputs) {
            if (input instanceof Input.AllSettings wanted) {
                meant.addAll(all(wanted));
            }
        }
        return meant;
    }

    /** A prefix ends at a separator, so {@code info} does not stand for INFOPATH. */
    private static boolean isAmong(String name, Set<Input> inputs) {
        return inputs.contains(new Input.SettingsLike(Libraries.plain(name), false))
                || IntStream.rangeClosed(1, name.length())
                        .filter(end -> end == name.length() || !Character.isLetterOrDigit(name.charAt(end)))
                        .anyMatch(end ->
                                inputs.contains(new Input.SettingsLike(Libraries.plain(name.substring(0, end)), true)));
    }

    /** Those that count for a run that has gone through all of them. What the pom hands to the tests always does. */
    private Set<Input> all(Input.AllSettings wanted) {
        return said(setting -> {
                    String name = setting.name();
                    boolean isIncidental = setting.source() == Input.Source.VARIABLE
                            ? IncidentalSettings.isVariable(name, variables.keySet())
                            : IncidentalSettings.isProperty(name)
                                    || (!items.rule().runsTests() && Watch.isOfMachine(name));
                    return setting.source() == wanted.source()
                            && !of(setting).isEmpty()
                            && (!isIncidental
                                    || of(setting)
                                            .lines()
                                            .anyMatch(said -> said.startsWith("set ") || said.startsWith("argLine "))
                                    || (wanted.withTyped()
                                            && of(setting).contains("typed ")
                                            && !name.startsWith("gcs-cache.")));
                })
                .keySet();
    }

    /** Whether an option starts the agent of JaCoCo or of another tool that takes coverage. */
    public boolean takesCoverage() {
        return allOptions().stream()
                .anyMatch(Pattern.compile("(?i)-javaagent:[^=]*(jacoco|[ck]over|jcov)")
                        .asPredicate());
    }
}
