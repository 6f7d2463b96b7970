package dev.gcscache.inputs;

import dev.gcscache.files.restore.Target;
import java.nio.file.Path;
import java.util.Collection;

/** An item of {@code directories}, and where it really is. */
public record Place(Directory directory, Target target) {
    /** The same without some real paths. */
    public Place without(Collection<Path> paths) {
        return new Place(
                directory,
                new Target(
                        target.path(),
                        target.mode(),
                        target.selection().withoutPaths(target.path(), paths),
                        target.vital()));
    }
}
