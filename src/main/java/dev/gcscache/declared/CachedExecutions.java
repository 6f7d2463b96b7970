package dev.gcscache.declared;

import dev.gcscache.report.Outcome;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One module's cache of executions, for the length of a build. A fork, or a second phase on the command line, comes to the
 * steps again, and perhaps only to some. A second look-up could then delete what the others have made, so there is one.
 */
public final class CachedExecutions {
    /** A forked lifecycle has a project of its own, which needs the result properties too. */
    private final Set<Object> lifecycles = Collections.newSetFromMap(new IdentityHashMap<>());

    /** Empty where the steps run without the cache. */
    private Optional<StepSequence> sequence = Optional.empty();

    private @Nullable ResultProperties outcome;

    /**
     * The settings of the cache, which are read when its first step comes.
     *
     * @param ignores the items of {@code checksumIgnores}
     */
    public record Request(CacheRequest cache, List<String> ignores, Consumer<ResultProperties> results) {}

    /** A step whose turn has come. {@code lifecycle} is the same object for all steps that work on one project. */
    public record Arrival(Object lifecycle, HostProject project, String step, Runnable real) {}

    /** Runs the step, or stands in for it. */
    public synchronized void take(Arrival arrival, Supplier<Request> settings, Build build) {
        if (lifecycles.add(arrival.lifecycle)) {
            Request request = settings.get();
            if (outcome == null) {
                sequence = begin(arrival.project, request, build);
            } else {
                request.results.accept(outcome);
            }
        }
        sequence.ifPresentOrElse(it -> it.take(arrival.step, arrival.project, arrival.real), arrival.real);
    }

    private Optional<StepSequence> begin(HostProject project, Request request, Build build) {
        CacheRequest cache = request.cache;
        Consumer<Outcome> events = cache.subject().readers(build);
        Consumer<ResultProperties> results = request.results.andThen(latest -> outcome = latest);
        results.accept(new ResultProperties(cache.cache().label(), false, null, null));
        try {
            List<Step> steps = project.steps();
            Optional<Step> skipped = steps.stream().filter(Step::isSkipped).findFirst();
            if (skipped.isPresent()) {
                // Whoever skips a step wants its files left as they are.
                events.accept(
                        new Outcome.Note("not used, because " + skipped.get().execution() + " is skipped."));
                return Optional.empty();
            }
            CacheFlow flow = CacheFlow.open(cache, build, results);
            StepKeys keys = new StepKeys(steps, request.ignores, cache.inputs().excluded(build), flow.places(), build);
            return Optional.of(new StepSequence(flow, keys, steps, project));
        } catch (CacheException e) {
            events.accept(cache.tolerate(e, Outcome.Consequence.EXECUTIONS_RUN));
            return Optional.empty();
        }
    }
}
