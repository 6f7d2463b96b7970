package dev.gcscache.goals.inputs;

import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.machine.Environment;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Year;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Adds to a key what a goal takes from the machine. */
record EnvironmentParts(RuleItems items, KeyParts parts) {
    void add() throws IOException {
        List<String> named = items.rule().texts(Role.ENVIRONMENT);
        Environment environment = items.build().environment();
        parts.add("the line separator", System.lineSeparator());
        if (named.contains("platform")) {
            parts.add("the platform", environment.platform());
        }
        if (named.contains("year")
                && items.texts("${project.build.outputTimestamp}").isEmpty()) {
            parts.add("the year", Year.now(ZoneId.systemDefault()).toString());
        }
        if (named.isEmpty()
                || !items.rule().isBuiltIn()
                || !Collections.disjoint(named, List.of("jdk", "javac", "kotlinc", "tests"))) {
            addJdk(environment);
        }
        if (!items.rule().runsTests()) {
            addVariables(environment);
        }
    }

    /** The patterns of built-in rules also match the token for a registry, which differs from user to user and changes no result. */
    private void addVariables(Environment environment) {
        Rule users = new Rule(
                true,
                false,
                items.rule().items().stream()
                        .filter(item -> !item.place().isEmpty())
                        .toList(),
                List.of());
        environment.variables().forEach((name, value) -> {
            if (items.rule().names(Role.VARIABLES, name)
                    && (users.names(Role.VARIABLES, name) || !Secrets.isSecretName(name))) {
                parts.add("the variable " + name, value);
            }
        });
    }

    private void addJdk(Environment environment) throws IOException {
        SortedSet<String> jdks = new TreeSet<>(List.of(release(Path.of(System.getProperty("java.home")))));
        List<Path> programs = new ArrayList<>(items.goal().toolchains());
        for (String name :
                items.rule().isBuiltIn() ? List.of("executable", "javadocExecutable", "jvm") : List.<String>of()) {
            for (String text : items.parameter(name)) {
                programs.add(LocalPaths.tryResolve(items.build().baseDir(), text)
                        .filter(Files::isRegularFile)
                        .orElseThrow(() -> new Obstacle.Thrown(Obstacle.Kind.UNKNOWN_PATH, name)));
            }
        }
        if (items.parameter("fork").contains("true")
                && items.rule().texts(Role.ENVIRONMENT).contains("javac")) {
            // The compiler plugin forks the javac of JAVA_HOME, or else the one on the PATH.
            String home = environment.get("JAVA_HOME");
            Stream.concat(
                            Stream.ofNullable(home).map(folder -> folder + "/bin"),
                            Text.split(Objects.toString(environment.get("PATH"), ""), File.pathSeparatorChar).stream())
                    .flatMap(folder -> LocalPaths.tryResolve(
                            items.build().baseDir(), folder + (environment.isWindows() ? "/javac.exe" : "/javac"))
                            .stream())
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .ifPresent(programs::add);
        }
        for (Path program : programs) {
            Path home = program.toRealPath().resolve("../..").normalize();
            // Up to Java 8, the runtime lies inside the JDK.
            jdks.add(release(home.endsWith("jre") ? home.resolve("..") : home));
        }
        parts.add("the JDK", jdks.toString());
        if (items.rule().runsTests()) {
            parts.add("the time zone or the locale", items.goal().forkDefaults());
            return;
        }
        parts.add("the language", Locale.getDefault().getLanguage());
        if (items.texts("${project.build.sourceEncoding}").isEmpty()
                && items.parameter("encoding").isEmpty()) {
            parts.add("the default encoding", Charset.defaultCharset().name());
        }
    }

    /** Who made the JDK, and its version. The same release counts as the same on every platform. */
    private String release(Path home) throws IOException {
        Path file = home.resolve("release");
        String text = Files.isRegularFile(file) ? Text.decode(Files.readAllBytes(file)) : askVersion(home);
        if (items.rule().runsTests()
                && (text.matches("(?s).*JAVA_VERSION=\"1\\.[0-7]\\..*")
                        || (text.contains("MODULES=") && !text.contains("java.instrument")))) {
            throw new Obstacle.Thrown(Obstacle.Kind.CONDITION, "the JVM in " + home + " cannot load the agent");
        }
        return text.lines()
                .filter(line -> line.matches("(IMPLEMENTOR|JAVA_VERSION)=.*"))
                .sorted()
                .toList()
                .toString();
    }

    /** Some builds of Java 8 have no file that tells. */
    private static String askVersion(Path home) throws IOException {
        try (InputStream out = new ProcessBuilder(home.resolve("bin/java").toString(), "-version")
                .redirectErrorStream(true)
                .start()
                .getInputStream()) {
            return Pattern.compile("version (\"[^\"]+\")")
                    .matcher(Text.decode(out.readAllBytes()))
                    .results()
                    .findFirst()
                    .map(found -> "JAVA_VERSION=" + found.group(1))
                    .orElseThrow(() -> new Obstacle.Thrown(
                            Obstacle.Kind.UNREADABLE, "the version of the JDK in " + home + " is not known"));
        }
    }
}
