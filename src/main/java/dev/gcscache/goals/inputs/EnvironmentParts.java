package dev.gcscache.goals.inputs;

import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.inputs.Input;
import dev.gcscache.text.Secrets;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Year;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Adds to a key what a goal takes from the machine. */
record EnvironmentParts(RuleItems items, KeyParts parts) {
    /** What any goal may take. Returns the JDKs that count. */
    List<Jdk> add() throws IOException {
        List<String> named = items.rule().texts(Role.ENVIRONMENT);
        parts.add("the line separator", System.lineSeparator());
        if (named.contains("platform")
                || (!items.rule().isBuiltIn()
                        && List.of("model", "pom", "timeless", "stateless").containsAll(named))) {
            parts.add("the platform", items.build().environment().platform());
        }
        if (named.contains("year")
                && items.texts("${project.build.outputTimestamp}").isEmpty()) {
            parts.add("the year", Year.now(ZoneId.systemDefault()).toString());
        }
        if (items.rule().isBuiltIn()
                && !items.rule().isOpen()
                && !named.isEmpty()
                && List.of("platform", "year").containsAll(named)) {
            return List.of();
        }
        List<Jdk> jdks = new ArrayList<>(List.of(Jdk.in(Path.of(System.getProperty("java.home")))));
        for (Path program : programs()) {
            jdks.add(Jdk.around(program));
        }
        parts.add(
                "the JDK",
                jdks.stream().map(Jdk::name).distinct().sorted().toList().toString());
        return jdks;
    }

    private List<Path> programs() throws IOException {
        List<Path> programs = new ArrayList<>(items.goal().toolchains());
        for (String name :
                items.rule().isBuiltIn() ? List.of("executable", "javadocExecutable", "jvm") : List.<String>of()) {
            for (String text : items.parameter(name)) {
                programs.add(Jdk.find(text, items.build()));
            }
        }
        if (items.parameter("fork").contains("true")
                && items.rule().texts(Role.ENVIRONMENT).contains("javac")) {
            // The compiler plugin forks the javac of JAVA_HOME, or else the one on the PATH.
            String home = items.build().environment().get("JAVA_HOME");
            programs.add(Jdk.find(home == null ? "javac" : home + "/bin/javac", items.build()));
        }
        return programs;
    }

    /** For a goal in the JVM of Maven. */
    void addLocale() {
        parts.add("the language", Locale.getDefault().getLanguage());
        if (items.texts("${project.build.sourceEncoding}").isEmpty()
                && items.parameter("encoding").isEmpty()) {
            parts.add("the default encoding", Charset.defaultCharset().name());
        }
    }

    /** The patterns of built-in rules also match the token for a registry, which differs from user to user and changes no result. */
    void addVariables() {
        Rule users = items.rule().ofUser();
        items.build().environment().variables().forEach((name, value) -> {
            if (items.rule().names(Role.VARIABLES, name)
                    && (users.names(Role.VARIABLES, name) || !Secrets.isSecretName(name))) {
                parts.add(new Input.Setting(Input.Source.VARIABLE, name), value);
            }
        });
    }
}
