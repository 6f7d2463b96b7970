package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.files.Summary;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.PortableEffects;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A build's way through a cache's steps. The look-up comes before the first of them and the store after the last. Other
 * plugins may run in between, and a step may come more than once.
 */
final class StepSequence {
    private final CacheFlow flow;
    private final Work work;
    private final KeyedLookup lookup;
    private final StepKeys keys;
    private final PortableEffects effects;
    private final InterferenceCheck interference;
    private final Set<Effect> recorded = new LinkedHashSet<>();

    /** The cached directories before the first step ran. */
    private final List<Summary> start;

    private Duration took = Duration.ZERO;
    private boolean skips;
    private boolean stores;

    /** Makes the key of the steps, and looks the cache up. */
    StepSequence(CacheFlow flow, StepKeys keys, List<Step> steps, HostProject project) {
        this.flow = flow;
        this.keys = keys;
        this.effects = new PortableEffects(flow.places().module(), keys::neutral);
        Map<String, String> parts = keys.parts(steps);
        parts.putAll(project.identity());
        String dependencies = keys.ignored().contains(StepKeys.DEPENDENCIES) ? null : project.dependencies();
        if (dependencies != null) {
            parts.put(StepKeys.DEPENDENCIES, dependencies);
        }
        this.interference = new InterferenceCheck(steps, dependencies, keys, flow.places());
        this.work = new ExecutionsWork(parts, keys.ignored(), keys.freeText(steps), flow.places());
        this.lookup = flow.restore(work);
        this.skips = lookup.isHit();
        this.stores = !skips;
        this.start = skips ? List.of() : flow.places().state();
    }

    /** Runs the step, or replays it. */
    void take(String step, HostProject project, Runnable real) {
        boolean again = interference.hasSeen(step);
        if (skips || stores) {
            interference.changeBefore(step, project).ifPresent(what -> giveUp(step, again, what));
        }
        if (skips) {
            lookup.effects().stream()
                    .filter(effect -> effect.step().equals(step))
                    .forEach(effect -> project.apply(effects.local(effect)));
        } else if (stores) {
            Duration time = run(step, project, real);
            took = again ? took : took.plus(time);
        } else {
            real.run();
        }
        if (stores && interference.isLast(step)) {
            stores = false;
            finish();
        } else if (skips || stores) {
            interference.noteAfter(step, project, stores);
        }
    }

    private void finish() {
        if (start.stream().anyMatch(tree -> tree.files() > 0)
                && start.equals(flow.places().state())) {
            flow.report(Outcome.notStored("the executions changed no file in directories"));
        } else {
            flow.store(lookup, work, took, List.copyOf(recorded));
        }
    }

    private void giveUp(String step, boolean again, String changed) {
        String cause = ", because another plugin changed " + changed;
        if (skips && again) {
            flow.report(new Outcome.Note(step + " runs this time" + cause + " since the hit."));
        } else {
            flow.report(new Outcome.Trouble((skips ? "the rest runs after all" : "not stored") + cause
                    + " between the cached executions. Add its execution to cacheableExecutions, or give the later"
                    + " ones a cache of their own."));
        }
        skips = false;
        stores = false;
    }

    /** Returns how long the step took. */
    private Duration run(String step, HostProject project, Runnable real) {
        // A failure is thrown, and with --fail-never the build goes on.
        stores = false;
        List<Step> steps = project.steps();
        Map<Path, String> named = keys.namedFiles(steps);
        ProjectState before = project.state();
        Duration time = flow.run(real);
        ProjectState after = project.state();
        recorded.addAll(effects.between(before, after, step));
        Optional<Objection> problem = PortableEffects.beyondReplay(before, after, step)
                .or(() -> written(named, keys.namedFiles(steps))
                        .map(file -> new Objection(
                                step,
                                "wrote " + Text.quote(LocalPaths.relative(effects.module(), file))
                                        + ", which is not cached",
                                "Add it to directories.")));
        problem.map(StoreFlow::notReplayable).ifPresent(flow::report);
        stores = problem.isEmpty();
        return time;
    }

    private static Optional<Path> written(Map<Path, String> before, Map<Path, String> after) {
        return NamedHashes.differing(before, after).stream()
                .filter(after::containsKey)
                .findFirst();
    }
}
