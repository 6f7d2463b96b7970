package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.inputs.ToolParts;
import dev.gcscache.inputs.Input;
import dev.gcscache.text.Secrets;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the parts of a key that may stand for a short password, and so take a slow hash. It goes by a part's own name and value,
 * because two machines that answered differently would not share the result.
 */
final class GuessableParts implements Predicate<Input> {
    private static final Set<String> PLAIN_SETTINGS = Set.of("user.name", "LANG", "TZ");
    private static final Pattern SWITCH = Pattern.compile("|true|false");
    private static final Pattern HOLDS_SETTINGS = Pattern.compile("=|://.*@");
    private static final Pattern TEXT_FILE = Pattern.compile("\\.?[^.]*(\\.(txt|properties|ya?ml|json|conf))?");
    private static final Pattern SETTINGS_FILE = Pattern.compile(
            "(.*\\.)?env(\\.\\w+)?|\\.(npmrc|netrc|pgpass)|settings\\.xml|application.*\\.(properties|ya?ml)");

    private final RuleItems items;
    private @Nullable JvmSettings fork;

    GuessableParts(RuleItems items) {
        this.items = items;
    }

    @Override
    public boolean test(Input input) {
        if (input instanceof Input.Setting setting) {
            return !PLAIN_SETTINGS.contains(setting.name())
                    && !setting.name().startsWith("LC_")
                    && fork().isSet(setting);
        } else if (input instanceof Input.Code) {
            return false;
        } else if (input instanceof Input.OnDisk file) {
            if (file.aspect() != Input.Aspect.CONTENT
                    || file.place().endsWith(".class")
                    || file.place().endsWith(".java")) {
                return false;
            }
            String name = file.shown();
            return file.place().startsWith("~/")
                    || SETTINGS_FILE.matcher(name).matches()
                    || (TEXT_FILE.matcher(name).matches() && Secrets.isSecretName(name));
        }
        String part = input.shown();
        GoalHost.Parameter parameter = items.goal().parameters().get(part);
        return parameter == null
                ? input.equals(ToolParts.MODEL) || (part.startsWith("${") && !part.startsWith("${project."))
                : parameter.kind() == GoalHost.Kind.VALUE
                        && parameter.values().stream()
                                .filter(value -> !SWITCH.matcher(value.text()).matches())
                                .anyMatch(value -> !items.rule().isBuiltIn()
                                        || HOLDS_SETTINGS.matcher(value.text()).find()
                                        || Secrets.suggestsSecret((part + value.way()).replace('/', '.')));
    }

    private synchronized JvmSettings fork() {
        if (fork == null) {
            fork = new JvmSettings(items);
        }
        return fork;
    }
}
