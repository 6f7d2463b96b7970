package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.ProjectState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The module whose executions are cached, in the core's terms. */
public interface HostProject {

    /** The cache's steps, evaluated anew. */
    List<Step> steps();

    /** The resolved dependencies as one text, or null if no step asks for them. */
    @Nullable
    String dependencies();

    /** What an attached artifact says of the project, by the name of each part. */
    Map<String, String> identity();

    ProjectState state();

    /** The effect's paths are absolute. */
    void apply(Effect effect);
}
