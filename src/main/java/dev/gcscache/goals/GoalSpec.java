package dev.gcscache.goals;

import dev.gcscache.entry.Effect;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.PortableEffects;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.inputs.ReplayCheck;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Allowance;
import dev.gcscache.report.Obstacle;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Format;
import dev.gcscache.text.SecretSearch;
import dev.gcscache.text.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What is known of an execution before it runs.
 *
 * @param key has only what the rule declares
 */
record GoalSpec(RuleItems items, GoalKind kind, OutputSurvey survey, KeyParts declared, GoalKey key) {
    private static final int MAX_WARNING_CHARACTERS = 500_000;

    /** Empty where the items have got obstacles, unless a rule could allow those. The goal is then watched to tell the rest too. */
    static Optional<GoalSpec> of(RuleItems items, ModuleRecords records, GoalCache cache) {
        try {
            GoalKind kind = GoalKind.of(items);
            items.checkCacheable();
            OutputAreas areas = kind.outputs();
            if (!items.obstacles().isEmpty()) {
                return Optional.empty();
            }
            OutputSurvey survey = OutputSurvey.take(
                    areas, items.goal().id(), records, items.goal().layout());
            KeyParts declared = new KeyParts(items, survey, Set.of(), cache.fingerprints);
            kind.declare(declared);
            GuessableParts guessable = new GuessableParts(items);
            GoalKey key = new GoalKey(
                    declared.hashes(),
                    Map.of(),
                    (input, hash) -> guessable.test(input)
                            ? cache.slowHashes.of(cache.request.app() + " " + input.written(false), hash)
                            : hash);
            return Optional.of(new GoalSpec(items, kind, survey, declared, key))
                    .filter(spec -> items.obstacles().stream().allMatch(Allowance::exists));
        } catch (IOException e) {
            items.obstacles().add(Obstacle.unreadable(e));
        } catch (CancelledException e) {
            throw e;
        } catch (RuntimeException e) {
            // Even a Maven that behaves as none did before must not keep the goal from running.
            String cause = e instanceof CacheException ? String.valueOf(e.getMessage()) : e.toString();
            items.obstacles()
                    .add(new Obstacle(
                            Obstacle.Kind.CONDITION, "its inputs are not known: " + cause.replaceFirst("\\.$", "")));
        }
        return Optional.empty();
    }

    /** The unit that a run would be now if it read the seen inputs among these written ones. */
    Unit reading(Collection<String> written) {
        List<Input> seen = written.stream()
                .filter(name -> name.startsWith(Input.SEEN))
                .map(Input::read)
                .toList();
        try {
            return new Unit(
                    execution(),
                    seen.isEmpty() ? key : key.with(Reads.before(declared).hash(seen)));
        } catch (IOException changing) {
            // A result under the plain key is that of a run which read nothing else, so it is never wrong.
            return new Unit(execution(), key);
        }
    }

    /** What is declared for each of its test classes. It is the whole key for any other goal. */
    GoalKey keyOfParts() {
        return key.without(declared.ofChoice);
    }

    /** Tells it from all other executions of the build. */
    String execution() {
        return items.goal().module() + " " + items.goal().id();
    }

    /** The paths that a result's texts may hold. */
    List<String> paths() {
        Build build = items.build();
        Checkout checkout = items.checkout();
        return Stream.concat(
                        Stream.of(build.repository()),
                        Stream.iterate(
                                build.baseDir(), folder -> folder != null && checkout.holds(folder), Path::getParent))
                .map(Path::toString)
                .toList();
    }

    private PortableEffects portable() {
        Build build = items.build();
        Checkout checkout = items.checkout();
        return new PortableEffects(build.baseDir(), text -> checkout.portable(text, build));
    }

    /** What the run did to the project. What points into its outputs counts even if it was there, since the goal adds nothing twice. */
    List<Effect> effects(ProjectState before, ProjectState after) {
        List<Effect> foreign = before.additions().stream()
                .filter(effect -> effect.kind() == Effect.Kind.PROPERTY
                        || !isOutput(LocalPaths.relative(
                                items.build().baseDir(),
                                items.build()
                                        .baseDir()
                                        .resolve(effect.subject())
                                        .normalize())))
                .toList();
        return portable().between(new ProjectState(foreign, before.fixed()), after, "").stream()
                .distinct()
                .toList();
    }

    private boolean isOutput(String name) {
        return survey.areas().results().stream()
                .anyMatch(area -> area.root().equals(name) || (area.role() == Role.OUTPUTS && area.holds(name)));
    }

    /** A result may point the project only at what the goal reads or writes. */
    Optional<Objection> objection(List<Effect> effects) {
        OutputAreas areas = survey.areas();
        return new ReplayCheck(name -> Stream.concat(areas.all().stream().map(Area::root), declared.roots.stream())
                                .anyMatch(root -> !root.isEmpty() && LocalPaths.holds(root, name))
                        && Places.real(areas.path(name)).startsWith(areas.module()))
                .objection(effects);
    }

    void replay(ResultHeader result) {
        result.work().effects().forEach(effect -> items.goal().apply(portable().local(effect)));
    }

    List<String> warningsOf(ResultHeader result) {
        return result.warnings().stream()
                .map(warning -> result.relocate(warning, paths()))
                .toList();
    }

    /** As a result may keep them: without secrets, and within what a reader takes. */
    static List<String> storable(List<String> warnings, SecretSearch secrets) throws IOException {
        List<String> kept = new ArrayList<>();
        int characters = 0;
        for (String warning : warnings) {
            characters += warning.length() + 20;
            if (characters > MAX_WARNING_CHARACTERS) {
                kept.add(Format.count(warnings.size() - kept.size(), "further warning")
                        + " did not fit into the cache.");
                break;
            }
            kept.add(secrets.maskedIn(Secrets.holdsSecret(warning) ? Secrets.masked(warning) : warning));
        }
        return kept;
    }
}
