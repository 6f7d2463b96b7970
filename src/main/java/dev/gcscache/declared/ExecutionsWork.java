package dev.gcscache.declared;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.ReplayCheck;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.report.MissReason;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Other plugins' executions as the work. A hit replays their effects too, so a doubtful result is never stored. */
record ExecutionsWork(Map<String, String> parts, Set<String> ignored, Set<String> freeText, Places places)
        implements Work {
    @Override
    public Outcome.Consequence withoutCache() {
        return Outcome.Consequence.EXECUTIONS_RUN;
    }

    @Override
    public Optional<MissReason> objection(WorkDone stored) {
        return WorkKey.describesWork(stored.hashes()) ? Optional.empty() : Optional.of(MissReason.Plain.NO_EXECUTIONS);
    }

    /** Only with the files there can it be seen where a link among them leads. */
    @Override
    public Optional<MissReason> objectionOnceRestored(WorkDone stored) {
        return new ReplayCheck(places::caches).objection(stored.effects()).map(MissReason.NotReplayable::new);
    }

    @Override
    public CacheException lacking(Directory directory) {
        return nothingMade("did not make " + directory.path());
    }

    @Override
    public void checkResult(FileTotals totals) {
        if (totals.isEmpty()) {
            throw nothingMade("wrote no file in directories");
        }
    }

    private static CacheException nothingMade(String what) {
        return new CacheException("The executions " + what
                + ". Check directories and includes, and that no switch turns them off. A plugin that keeps a flag"
                + " elsewhere may take its output for current: add the flag to directories.");
    }
}
