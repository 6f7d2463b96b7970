package dev.gcscache.goals.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * All that is known about one goal.
 *
 * @param isCached false if the user has turned it off
 * @param isBuiltIn whether this plugin brings a part of it
 */
public record Rule(boolean isCached, boolean isBuiltIn, List<Item> items, List<Condition> conditions) {
    /** What {@link Role#ENVIRONMENT} may name. */
    public static final List<String> ENVIRONMENTS =
            List.of("jdk", "javac", "kotlinc", "tests", "platform", "year", "model", "pom", "timeless", "stateless");

    /** Kept among those, so that it is in the key. */
    static final String INDEPENDENT = "independent";

    private static final Map<String, Pattern> NAMES = new ConcurrentHashMap<>();

    /** {@code place} is the file and the line where the user wrote it, and empty in a built-in rule. */
    public record Item(Role role, String text, String place) {}

    /**
     * A case in which the goal is not cached.
     *
     * @param isFile whether {@code subject} names files, whose content is then meant
     * @param wanted whether the case holds when the pattern is found, or when it is not
     */
    public record Condition(String subject, boolean isFile, Pattern pattern, boolean wanted, String because) {}

    /** Whether the goal runs tests, whose inputs are observed. */
    public boolean runsTests() {
        return texts(Role.ENVIRONMENT).contains("tests");
    }

    /** Whether the user vouches that no test class leans on another or disturbs it, whatever they share. */
    public boolean hasIndependentClasses() {
        return texts(Role.ENVIRONMENT).contains(INDEPENDENT);
    }

    /** Whether its plugin keeps nothing that one execution has read for a later one. */
    public boolean isStateless() {
        return texts(Role.ENVIRONMENT).contains("stateless");
    }

    /** Whether nobody has said where the goal writes, or which of its files hold paths. */
    public boolean isOpen() {
        return !isBuiltIn || texts(Role.OUTPUTS).isEmpty();
    }

    public List<String> texts(Role role) {
        List<String> texts = new ArrayList<>();
        for (Item item : items) {
            if (item.role == role) {
                texts.add(item.text);
            }
        }
        return texts;
    }

    /** Whether one of the role's items, in which {@code *} stands for anything, is this name. */
    public boolean names(Role role, String name) {
        for (String item : texts(role)) {
            if (NAMES.computeIfAbsent(item, Rule::pattern).matcher(name).matches()) {
                return true;
            }
        }
        return false;
    }

    private static Pattern pattern(String item) {
        return Pattern.compile("(?is)" + Pattern.quote(item).replace("*", "\\E.*\\Q"));
    }

    /** Only what the user has written. */
    public Rule ofUser() {
        return new Rule(
                isCached,
                false,
                items.stream().filter(item -> !item.place.isEmpty()).toList(),
                List.of());
    }

    /** It leaves a rule of the user's one of the user's. */
    Rule asAddition() {
        return new Rule(isCached, false, items, conditions);
    }

    Rule and(Rule other) {
        return new Rule(
                isCached && other.isCached,
                isBuiltIn || other.isBuiltIn,
                Stream.concat(items.stream(), other.items.stream()).toList(),
                Stream.concat(conditions.stream(), other.conditions.stream()).toList());
    }
}
