package dev.gcscache.goals;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.inputs.ForkSettings;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.inputs.Input;
import dev.gcscache.text.Secrets;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the parts of a key that may stand for a short password, and so take a slow hash. It goes by a part's own name and value,
 * because two machines that answered differently would not share the result.
 */
final class GuessableParts implements Predicate<String> {
    private static final String VARIABLE = GoalKey.READ + Event.VARIABLE;
    private static final String PROPERTY = GoalKey.READ + Event.PROPERTY;
    private static final String READ_FILE = GoalKey.READ + Event.READ;

    private static final Pattern SETTING =
            Pattern.compile("the (variable|property) (?!(LANG|LC_\\w+|TZ)$)|\\$\\{(?!project\\.)");
    private static final Pattern SWITCH = Pattern.compile("|true|false");
    private static final Pattern HOLDS_SETTINGS = Pattern.compile("=|://.*@");
    private static final Pattern TEXT_FILE = Pattern.compile("\\.?[^.]*(\\.(txt|properties|ya?ml|json|conf))?");
    private static final Pattern SETTINGS_FILE = Pattern.compile(
            "(.*\\.)?env(\\.\\w+)?|\\.(npmrc|netrc|pgpass)|settings\\.xml|application.*\\.(properties|ya?ml)");

    private final RuleItems items;
    private @Nullable ForkSettings fork;

    GuessableParts(RuleItems items) {
        this.items = items;
    }

    @Override
    public boolean test(String part) {
        if (part.endsWith(".class") || part.endsWith(".java")) {
            return false;
        } else if (part.startsWith(VARIABLE)) {
            return !fork().variable(part.substring(VARIABLE.length())).isEmpty();
        } else if (part.startsWith(PROPERTY)) {
            return !part.equals(PROPERTY + "user.name")
                    && !fork().property(part.substring(PROPERTY.length())).isEmpty();
        } else if (part.startsWith(READ_FILE) || part.startsWith(GoalKey.FILE)) {
            String name = Input.read(part).shown();
            return part.startsWith(READ_FILE + "~/")
                    || SETTINGS_FILE.matcher(name).matches()
                    || (TEXT_FILE.matcher(name).matches() && Secrets.isSecretName(name));
        }
        GoalHost.Parameter parameter = items.goal().parameters().get(part);
        return parameter == null
                ? SETTING.matcher(part).lookingAt()
                : parameter.kind() == GoalHost.Kind.VALUE
                        && parameter.values().stream()
                                .filter(value -> !SWITCH.matcher(value.text()).matches())
                                .anyMatch(value -> !items.rule().isBuiltIn()
                                        || HOLDS_SETTINGS.matcher(value.text()).find()
                                        || Secrets.suggestsSecret((part + value.way()).replace('/', '.')));
    }

    private synchronized ForkSettings fork() {
        if (fork == null) {
            fork = new ForkSettings(items);
        }
        return fork;
    }
}
