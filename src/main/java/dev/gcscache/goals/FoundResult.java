package dev.gcscache.goals;

import dev.gcscache.goals.outputs.StagedOutputs;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.inputs.Objection;
import dev.gcscache.text.DamagedException;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * A stored result that is whole, and unpacked beside the goal's outputs.
 *
 * @param inTheWay the local files that keep it from being restored
 */
record FoundResult(String source, Unit unit, ResultHeader header, StagedOutputs files, List<String> inTheWay)
        implements Closeable {
    /** Throws {@link DamagedException} unless the file holds a result that this goal could have made. */
    static FoundResult unpack(ResultFile file, String source, GoalSpec goal, Unit unit, int threads)
            throws IOException {
        StagedOutputs staged = StagedOutputs.open(goal.survey());
        try {
            ResultHeader header = stage(file, unit.digest(), goal, staged, threads);
            Optional<Objection> forged = goal.objection(header.work().effects());
            if (forged.isPresent()) {
                throw new DamagedException(
                        "it claims that the goal " + forged.get().cause());
            }
            return new FoundResult(source, unit, header, staged, staged.inTheWay());
        } catch (IOException | RuntimeException e) {
            staged.close();
            throw e;
        }
    }

    static ResultHeader stage(ResultFile file, String digest, GoalSpec goal, StagedOutputs staged, int threads)
            throws IOException {
        ResultHeader header = file.unpack(
                digest,
                staged.root(),
                goal.survey().areas().module(),
                threads,
                goal.items().build().reporter());
        staged.check(text -> header.relocate(text, goal.paths()));
        return header;
    }

    Plan.Doubted doubted(boolean mustBeReplaced) {
        return new Plan.Doubted(unit.key(), header.made(), mustBeReplaced);
    }

    @Override
    public void close() {
        files.close();
    }
}
