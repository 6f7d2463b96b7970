package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.inputs.Input;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Maven fills a file's placeholders from its own copy of the settings, where no look-up can be seen. So their names count. */
final class Placeholders {
    private static final Pattern NAME = Pattern.compile("\\$\\{([\\w.-]{1,100})}|@([\\w.-]{1,100})@");
    private static final Pattern UNKNOWABLE = Pattern.compile("maven\\.build\\.timestamp|(settings|session)\\..*");
    private static final int MAX_BYTES = 4 << 20;

    private Placeholders() {}

    /** Adds the settings that a file names, if it is text. */
    static void addFrom(Path file, Set<Input> inputs, List<Obstacle> obstacles) throws IOException {
        String text = Files.isRegularFile(file) && Files.size(file) <= MAX_BYTES ? Files.readString(file, ISO_8859_1) : "";
        for (MatchResult found : NAME.matcher(text.indexOf(0) < 0 ? text : "").results().toList()) {
            String name = Objects.requireNonNullElse(found.group(1), found.group(2));
            if (UNKNOWABLE.matcher(name).matches()) {
                obstacles.add(new Obstacle(Obstacle.Kind.UNSEEN, "may have filled in " + found.group() + " in " + file.getFileName()));
            } else {
                inputs.add(name.startsWith("env.")
                        ? new Input.Setting(Input.Source.VARIABLE, name.substring("env.".length()))
                        : new Input.Setting(Input.Source.PROPERTY, name));
            }
        }
    }
}
