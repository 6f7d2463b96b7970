package dev.gcscache.goals.outputs;

import dev.gcscache.files.Selection;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.LocalPaths;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file, a folder or the matches of a pattern, which a rule names.
 *
 * @param root relative to the module
 * @param pattern relative to the root; null for all of it
 */
public record Area(Role role, String root, @Nullable String pattern, Selection selection) {
    public static Area of(Role role, String root, @Nullable String pattern) {
        return new Area(
                role,
                root,
                pattern,
                pattern == null ? Selection.everything() : Selection.including(role.field(), List.of(pattern)));
    }

    /** {@code name} is relative to the module. */
    public boolean holds(String name) {
        if (!LocalPaths.holds(root, name)) {
            return false;
        }
        String below = name.substring(Math.min(name.length(), root.isEmpty() ? 0 : root.length() + 1));
        return pattern == null || (!below.isEmpty() && selection.selects(below));
    }

    @Override
    public String toString() {
        return pattern == null ? root : LocalPaths.child(root, pattern);
    }
}
