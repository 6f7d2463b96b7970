package dev.gcscache.goals;

import dev.gcscache.entry.Effect;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.inputs.GoalKeys;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.ModuleRecords;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.PortableEffects;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.inputs.ReplayCheck;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.session.Build;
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

/** An execution that can be cached: its key, and the files in its outputs. */
record DescribedGoal(RuleItems items, OutputSurvey survey, GoalKeys keys, GoalKey key) {
    private static final int MAX_WARNING_CHARACTERS = 500_000;

    /** Throws an {@link Obstacle}. */
    static DescribedGoal of(RuleItems items, ModuleRecords records, GoalCache cache) throws IOException {
        items.checkCacheable();
        OutputSurvey survey = OutputSurvey.take(
                items.outputs(), items.goal().id(), records, items.goal().layout());
        GoalKeys keys = new GoalKeys(items, survey, cache.fingerprints);
        GuessableParts guessable = new GuessableParts(items);
        GoalKey key = keys.make(Set.of())
                .hiding((name, hash) ->
                        guessable.test(name) ? cache.slowHashes.of(cache.request.app() + " " + name, hash) : hash);
        return new DescribedGoal(items, survey, keys, key);
    }

    /** The same, as a run would be that reads what these parts of a key name. Only tests have such parts. */
    DescribedGoal reading(Collection<String> parts) {
        if (!items.rule().runsTests()) {
            return this;
        }
        try {
            Reads reads = Reads.before(items, survey, keys.fingerprints());
            return having(reads.hash(reads.expanded(parts)));
        } catch (IOException changing) {
            return having(Map.of());
        }
    }

    DescribedGoal having(Map<String, String> reads) {
        return new DescribedGoal(items, survey, keys, key.with(reads));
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
        return new ReplayCheck(name -> Stream.concat(areas.all().stream().map(Area::root), key.inputRoots().stream())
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
