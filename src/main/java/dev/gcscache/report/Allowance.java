package dev.gcscache.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Json;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The one rule that would allow all of a goal's obstacles that a rule can allow.
 *
 * @param json a whole rules file, in one line of ASCII
 * @param advice the sentences that go before it: where it belongs, and what the user then vouches for
 */
public record Allowance(String json, String advice) {
    /** A rule would read these as a pattern or an expression, or strip them, and so allow something else. */
    private static final Pattern NOT_LITERAL =
            Pattern.compile("[*?]|\\$\\{|^\\p{javaWhitespace}|\\p{javaWhitespace}$|^$|\\\\");

    /** Nobody can vouch for more, or paste them from a log. */
    private static final int MAX_ITEMS = 100;

    /** What the user vouches for by naming something in a field of a rule. */
    private enum Promise {
        PROGRAM("programs", "these programs read nothing that matters and leave nothing that is needed"),
        HOST("hosts", "the result does not depend on whether these servers run or on what they hold"),
        IMAGE("images", "a newer image under these tags would give the same result"),
        FILE("ignore", "the result does not depend on the ignored files, and nothing needs what it writes to them"),
        PARAMETER("ignore", "the ignored parameters do not change the result"),
        SCRATCH("scratch", "nothing needs its scratch files, which a hit does not make"),
        SETTING("ignoreVariables", "the values of these placeholders do not matter");

        private final String field;
        private final String words;

        Promise(String field, String words) {
            this.field = field;
            this.words = words;
        }

        static Optional<Promise> of(Obstacle obstacle) {
            if (obstacle.kind() != Obstacle.Kind.IMAGE
                    && NOT_LITERAL.matcher(slashed(obstacle.item())).find()) {
                return Optional.empty();
            }
            return Optional.ofNullable(
                    switch (obstacle.kind()) {
                        case PROGRAM -> PROGRAM;
                        case SERVER, MISSING_SERVER -> HOST;
                        case IMAGE -> IMAGE;
                        case TRACE, FILE_OUTSIDE, SOCKET, NATIVE_CODE, MOUNT -> FILE;
                        case UNKNOWN_PARAMETER -> PARAMETER;
                        case STRAY_FILE -> SCRATCH;
                        case PLACEHOLDER -> SETTING;
                        default -> null;
                    });
        }

        /** A path needs {@code ./} in front, or a rule takes it for a parameter. */
        String item(String name) {
            boolean isPath = this == FILE || this == SCRATCH;
            return !isPath ? name : (name.startsWith("~/") || new File(name).isAbsolute() ? "" : "./") + slashed(name);
        }

        private static String slashed(String name) {
            return name.replace(File.separatorChar, '/');
        }
    }

    public static boolean exists(Obstacle obstacle) {
        return Promise.of(obstacle).isPresent();
    }

    /** The rule of one line for a goal that has none. */
    public static Allowance ofGoal(String plugin, String goal) {
        ObjectNode file = Json.object();
        file.putArray("rules").addObject().put("plugin", plugin).put("goals", goal);
        return new Allowance(
                new String(Json.line(file), US_ASCII).strip(),
                "To cache it, save the next line as .mvn/gcs-cache.json, or add its rule to the list there. You then vouch that it only"
                        + " makes files, and that those do not depend on the time or on chance.");
    }

    /** {@code id} reads {@code groupId:artifactId:goal@execution}. Empty if no rule helps. */
    public static Optional<Allowance> of(String id, List<Obstacle> obstacles) {
        List<Obstacle> all = Obstacle.distinct(obstacles);
        List<Obstacle> allowed = all.stream().filter(Allowance::exists).toList();
        if (allowed.isEmpty() || allowed.size() > MAX_ITEMS) {
            return Optional.empty();
        }
        String[] name = id.split("@", 2);
        int goal = name[0].lastIndexOf(':');
        ObjectNode file = Json.object();
        ObjectNode rule = file.putArray("rules")
                .addObject()
                .put("plugin", name[0].substring(0, goal))
                .put("goals", name[0].substring(goal + 1));
        // Maven makes these names up, and one for the command line is in no pom.
        if (!name[1].matches("default(-.*)?")) {
            rule.put("execution", name[1]);
        }
        for (Obstacle obstacle : allowed) {
            Promise promise = Promise.of(obstacle).orElseThrow();
            String item = promise.item(obstacle.item());
            if (!Json.texts(rule.path(promise.field)).contains(item)) {
                rule.withArrayProperty(promise.field).add(item);
            }
        }
        String promises = allowed.stream()
                .flatMap(obstacle -> Promise.of(obstacle).stream())
                .distinct()
                .map(promise -> promise.words)
                .collect(Collectors.joining("; and that "));
        return Optional.of(new Allowance(
                new String(Json.line(file), US_ASCII).strip(),
                "To allow " + (allowed.size() == all.size() ? "this" : allowed.size() + " of these " + all.size())
                        + ", save the next line as .mvn/gcs-cache.json, or add its rule to the list there."
                        + " You then vouch that " + promises + "."));
    }
}
