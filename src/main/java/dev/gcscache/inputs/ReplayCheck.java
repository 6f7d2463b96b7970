package dev.gcscache.inputs;

import dev.gcscache.entry.Effect;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which effects a version may record. A store and a hit ask alike, since an entry may have been written by anyone who
 * can write to the bucket.
 */
public record ReplayCheck(Predicate<String> isCached) {
    /** With 100 versions, the metadata must still be within its limit. */
    private static final int MAX_CHARACTERS = 20_000;

    private static final Pattern PLAIN_NAME = Pattern.compile("(?!.*\\.\\.)[\\w.+-]*");

    public Optional<Objection> objection(List<Effect> effects) {
        long characters = 0;
        for (Effect effect : effects) {
            characters += effect.toString().length();
            Objection objection = characters > MAX_CHARACTERS
                    ? new Objection(
                            effect.step(),
                            "changed more in the project than a version can record",
                            "Leave it out of cacheableExecutions.")
                    : effect.kind() == Effect.Kind.PROPERTY ? toProperty(effect) : toPath(effect);
            if (objection != null) {
                return Optional.of(objection);
            }
        }
        return Optional.empty();
    }

    private @Nullable Objection toPath(Effect effect) {
        String what = switch (effect.kind()) {
                    case SOURCES, TEST_SOURCES -> "added the source root ";
                    case ARTIFACT, MAIN_ARTIFACT -> "attached ";
                    case POM -> "replaced the pom by ";
                    default -> "added the resources in ";
                }
                + Text.quote(effect.subject());
        String targetPath = Text.stripSlashes(effect.detail(Effect.TARGET_PATH));
        if (!(effect.detail(Effect.TARGET_PATH).isEmpty()
                        || (effect.detail(Effect.TARGET_PATH).startsWith(targetPath) && isInside(targetPath)))
                || !PLAIN_NAME
                        .matcher(effect.detail(Effect.TYPE) + effect.detail(Effect.CLASSIFIER))
                        .matches()) {
            return new Objection(
                    effect.step(),
                    what + " with a target path, type or classifier that leads elsewhere",
                    "Leave it out of cacheableExecutions.");
        }
        return toPlace(effect, what, effect.subject());
    }

    private @Nullable Objection toProperty(Effect effect) {
        String what = "set the property " + Text.quote(effect.subject());
        String value = effect.detail(Effect.VALUE);
        if (Secrets.isSecretName(effect.subject()) || Secrets.holdsSecret(value)) {
            return new Objection(
                    effect.step(),
                    what + ", which looks like a secret and would be stored as text",
                    "Set it in an execution that is not cached.");
        } else if (effect.subject().startsWith("gcs-cache.")
                || value.replace(Checkout.MODULE, "").indexOf(0) >= 0
                || (value.contains(Checkout.MODULE) && value.contains(".."))) {
            return new Objection(
                    effect.step(),
                    what + ", which steers the cache or holds a path outside the module",
                    "Set it in an execution that is not cached.");
        }
        boolean isPath = value.startsWith(Checkout.MODULE + "/") && value.lastIndexOf(0) == 0;
        return isPath
                ? toPlace(
                        effect,
                        what + " to " + Text.quote(value.substring(Checkout.MODULE.length() + 1)),
                        value.substring(Checkout.MODULE.length() + 1))
                : null;
    }

    private @Nullable Objection toPlace(Effect effect, String what, String path) {
        if (!isInside(path)) {
            return new Objection(
                    effect.step(), what + ", which lies outside the module", "Have it write inside the module.");
        }
        return isCached.test(path)
                ? null
                : new Objection(
                        effect.step(),
                        what + ", which is not cached",
                        "Add it to directories if the execution makes it, and otherwise leave the execution out.");
    }

    private static boolean isInside(String path) {
        return LocalPaths.isPlain(path.replace('\\', '/')) && !path.matches("(?s)[A-Za-z]:.*");
    }
}
