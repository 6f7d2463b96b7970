package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.goals.outputs.GoalRecord;
import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.DamagedException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds a stored run of an execution whose trace still holds, or says why there is none. */
final class Planner {
    private final GoalSpec spec;
    private final GoalCache cache;
    private final ResultSearch search;
    private final GoalRecord record;

    /** {@code record} is what the execution has last left in this checkout. */
    Planner(GoalSpec spec, GoalCache cache, GoalRecord record, Consumer<Outcome> events) {
        this.spec = spec;
        this.cache = cache;
        this.record = record;
        this.search = new ResultSearch(spec, cache, events);
    }

    /** For a fork, or a second phase on the command line. */
    Plan again() {
        return recorded(search.reading(record.parts().keySet()))
                .filter(result -> record.files().keySet().stream()
                        .allMatch(name -> Files.exists(spec.survey().areas().path(name), NOFOLLOW_LINKS)))
                .<Plan>map(Plan.Repeat::new)
                .orElseGet(Plan.RunAgain::new);
    }

    /** {@code isForced} tells whether the user has named it to be run. */
    Plan plan(boolean isForced) {
        GoalsRequest.Mode mode = cache.request.mode();
        if (!spec.items().obstacles().isEmpty()) {
            // No result can count, but only a watched run shows the other reasons, so that one rule can allow them all.
            return new Plan.Run(new Outcome.Miss(Outcome.Cause.NO_RESULT, List.of()), false, null);
        } else if (isForced || mode == GoalsRequest.Mode.REFRESH) {
            return new Plan.Run(
                    new Outcome.Miss(isForced ? Outcome.Cause.RERUN : Outcome.Cause.REFRESH, List.of()),
                    true,
                    new Plan.Doubted(spec.key(), Instant.EPOCH, true));
        }
        Optional<Plan> upToDate = mode == GoalsRequest.Mode.ON ? upToDate() : Optional.empty();
        return upToDate.or(() -> search.find().map(this::using)).orElseGet(this::miss);
    }

    private Optional<Plan> upToDate() {
        if (!cache.stores.trusts(record.source()) || !spec.survey().isAsRecorded(record)) {
            return Optional.empty();
        }
        Unit unit = search.reading(record.parts().keySet());
        return recorded(unit)
                .filter(result -> search.stands(result, record.source()))
                .map(result -> new Plan.UpToDate(unit, result, record.source()));
    }

    private Optional<ResultHeader> recorded(Unit unit) {
        try {
            return Optional.of(ResultHeader.of(record.header().getBytes(ISO_8859_1), unit.digest()));
        } catch (DamagedException other) {
            return Optional.empty();
        }
    }

    private Plan using(FoundResult found) {
        if (found.inTheWay().isEmpty()) {
            return cache.request.mode() == GoalsRequest.Mode.VERIFY ? new Plan.Verify(found) : new Plan.Restore(found);
        }
        found.close();
        List<InputChange> files = found.inTheWay().stream()
                .map(name -> new InputChange(name, InputChange.Kind.NEW))
                .toList();
        // Those files keep the run from being stored, so only its failure says anything of the result.
        return new Plan.Run(new Outcome.Miss(Outcome.Cause.FILES_IN_THE_WAY, files), false, found.doubted(false));
    }

    private Plan miss() {
        Outcome.Miss why = search.refusal().orElseGet(() -> new ClosestRun(spec, search).explain(record.parts()));
        boolean expired = why.cause() == Outcome.Cause.EXPIRED;
        // A build with another maxAge, or on a quicker line, would take that result.
        return new Plan.Run(
                why,
                search.mustReplace(),
                expired || why.cause() == Outcome.Cause.TOO_SLOW
                        ? new Plan.Doubted(spec.key(), Instant.EPOCH, expired)
                        : null);
    }
}
