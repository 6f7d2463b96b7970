package dev.gcscache.settings;

import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** From 3.9 on, Maven takes a line of .mvn/maven.config for one option, so the first one swallows the rest in silence. */
public final class MavenConfig {
    private static final String OURS = "(?:-D|--define[ =])\\s*" + Pattern.quote(Options.PREFIX);
    private static final Pattern STARTS_WITH_OURS = Pattern.compile(OURS + "([\\w.]*)");
    private static final Pattern OURS_FOLLOWS = Pattern.compile("\\s" + OURS);
    private static final Pattern ANY_FOLLOWS = Pattern.compile("\\s(?:--?[A-Za-z]|#)");

    /** A comment, or a property that holds options for another program, as the release plugin's arguments do. */
    private static final Pattern NOT_FOR_US = Pattern.compile("#.*|-D[^\\s=]+=-.*");

    private MavenConfig() {}

    /** Fails if a setting of this plugin shares its line. {@code top} is the folder that holds .mvn. */
    public static void check(Path top, String mavenVersion) {
        Path file = top.resolve(".mvn").resolve("maven.config");
        List<String> lines = mavenVersion.matches("3\\.[0-8]\\..*") ? List.of() : lines(file);
        for (int i = 0; i < lines.size(); i++) {
            if (isCrowded(lines.get(i).strip().replaceAll("\"[^\"]*\"|'[^']*'", "_"))) {
                // The line may hold a secret, so it is not quoted.
                throw new ConfigException("Line " + (i + 1) + " of " + file + " holds a setting of this plugin and"
                        + " another option or a comment. Maven " + mavenVersion + " reads the whole line as one option."
                        + " Write one option a line.");
            }
        }
    }

    private static boolean isCrowded(String line) {
        Matcher ours = STARTS_WITH_OURS.matcher(line);
        if (ours.lookingAt()) {
            return (Options.VERBATIM.contains(ours.group(1)) ? OURS_FOLLOWS : ANY_FOLLOWS)
                    .matcher(line)
                    .find();
        }
        return !NOT_FOR_US.matcher(line).matches() && OURS_FOLLOWS.matcher(line).find();
    }

    private static List<String> lines(Path file) {
        try {
            return Text.decode(Files.readAllBytes(file)).lines().toList();
        } catch (IOException absent) {
            return List.of();
        }
    }
}
