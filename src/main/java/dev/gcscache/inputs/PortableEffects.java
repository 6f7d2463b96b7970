package dev.gcscache.inputs;

import dev.gcscache.entry.Effect;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Finds what a step did to the project, and moves it between checkouts. */
public record PortableEffects(Path module, UnaryOperator<String> neutral) {
    /** What differs between two states in a way that no hit could repeat. */
    public static Optional<Objection> beyondReplay(ProjectState before, ProjectState after, String step) {
        Optional<String> fixed = NamedHashes.differing(before.fixed(), after.fixed()).stream()
                .findFirst()
                .map(what -> "changed " + what);
        return fixed.or(() -> before.additions().stream()
                        .filter(old -> !after.additions().contains(old)
                                && after.additions().stream().noneMatch(now -> replaces(now, old)))
                        .findFirst()
                        .map(old ->
                                "took " + Text.quote(old.subject()) + " out of the project, or changed its settings"))
                .map(what -> new Objection(
                        step, what + ", which a hit could not do again", "Leave it out of cacheableExecutions."));
    }

    private static boolean replaces(Effect now, Effect old) {
        return now.kind() == old.kind()
                && (now.kind() == Effect.Kind.PROPERTY
                        ? now.subject().equals(old.subject())
                        : Set.of(Effect.Kind.ARTIFACT, Effect.Kind.MAIN_ARTIFACT, Effect.Kind.POM)
                                        .contains(now.kind())
                                && now.details().equals(old.details()));
    }

    public List<Effect> between(ProjectState before, ProjectState after, String step) {
        Set<Effect> old = new HashSet<>(before.additions());
        return after.additions().stream()
                .filter(effect -> !old.contains(effect))
                .map(effect -> portable(effect, step))
                .toList();
    }

    private Effect portable(Effect effect, String step) {
        return moved(
                effect,
                step,
                neutral,
                path -> LocalPaths.relative(module, module.resolve(path).normalize()));
    }

    public Effect local(Effect effect) {
        UnaryOperator<String> value = text -> text.replace(Checkout.MODULE, module.toString());
        return moved(
                effect,
                effect.step(),
                value,
                way -> FileNames.resolve(module, way).toString());
    }

    /** A property may have paths in its value, and any other effect has one as its subject. */
    private static Effect moved(Effect effect, String step, UnaryOperator<String> value, UnaryOperator<String> path) {
        return effect.kind() == Effect.Kind.PROPERTY
                ? new Effect(
                        step,
                        effect.kind(),
                        effect.subject(),
                        Map.of(Effect.VALUE, value.apply(effect.detail(Effect.VALUE))))
                : new Effect(step, effect.kind(), path.apply(effect.subject()), effect.details());
    }
}
