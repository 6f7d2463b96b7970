package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.agent.Watch;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Input;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Maven and Ant fill placeholders from their own copies of the settings, where no look-up can be seen. So the names count. */
record Placeholders(RuleItems items, Set<Input> inputs, List<Obstacle> obstacles) {
    private static final Pattern NAME = Pattern.compile("\\$\\{([\\w.-]{1,100})}|@([\\w.-]{1,100})@");
    private static final Pattern UNKNOWABLE = Pattern.compile("maven\\.build\\.timestamp|(settings|session)\\..*");

    /** A script of Ant chooses its own prefix. */
    private static final Pattern VARIABLE = Pattern.compile("env\\..+|\\w+\\.[A-Z]\\w*");

    /** Ant's task that puts the time into properties. */
    private static final String CLOCK = "<tstamp";

    private static final int MAX_BYTES = 4 << 20;

    /** Adds those that Maven has left in the parameters. */
    void addFromParameters() {
        items.goal()
                .parameters()
                .forEach((name, parameter) -> parameter
                        .values()
                        .forEach(value -> add(
                                value.way().endsWith("/tstamp")
                                                || (value.way().contains("propertyfile")
                                                        && value.text().equals("date"))
                                        ? CLOCK
                                        : value.text(),
                                name)));
    }

    /** Adds those of a file, if it is text. */
    void addFrom(Path file) throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) <= MAX_BYTES) {
            String text = Files.readString(file, ISO_8859_1);
            add(text.indexOf(0) < 0 ? text : "", String.valueOf(file.getFileName()));
            if (file.toString().endsWith(".class")) {
                addFromClass(text);
            }
        }
    }

    /** No class is woven in the JVM of Maven, so the date counts if one of the project's might ask for it. */
    void addFromClass(String classFile) {
        if (Watch.mayAskForDate(classFile)) {
            Stream.of("UTC", ZoneId.systemDefault().getId()).forEach(zone -> inputs.add(new Input.Day(zone)));
        }
    }

    private void add(String text, String place) {
        if (text.contains(CLOCK)) {
            obstacles.add(
                    new Obstacle(Obstacle.Kind.UNSEEN, "may have filled in the time, for " + CLOCK + "> in " + place));
        }
        NAME.matcher(text).results().forEach(found -> {
            String name = Objects.requireNonNullElse(found.group(1), found.group(2));
            if (UNKNOWABLE.matcher(name).matches() && !items.rule().names(Role.IGNORE_VARIABLES, name)) {
                obstacles.add(new Obstacle(Obstacle.Kind.PLACEHOLDER, found.group() + " in " + place, name, List.of()));
            }
            if (VARIABLE.matcher(name).matches()) {
                inputs.add(new Input.Setting(Input.Source.VARIABLE, name.substring(name.indexOf('.') + 1)));
            }
            inputs.add(new Input.Setting(Input.Source.PROPERTY, name));
        });
    }
}
