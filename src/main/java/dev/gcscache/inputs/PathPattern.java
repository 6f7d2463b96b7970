package dev.gcscache.inputs;

import dev.gcscache.files.Selection;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path that may have wildcards, cut before the first segment that has one.
 *
 * @param rest null for a path without wildcards
 */
public record PathPattern(Path start, @Nullable String rest) {
    public static PathPattern of(String parameter, String text, Build build) {
        String slashed = text.replace('\\', '/');
        // The module's own path is literal, whatever it holds.
        String module = FileNames.toText(build.baseDir()).replace('\\', '/');
        int wildcard = LocalPaths.holds(module, slashed) ? module.length() : 0;
        while (wildcard < slashed.length() && "*?".indexOf(slashed.charAt(wildcard)) < 0) {
            wildcard++;
        }
        if (wildcard == slashed.length()) {
            return new PathPattern(build.path(parameter, text), null);
        }
        int slash = slashed.lastIndexOf('/', wildcard);
        return new PathPattern(
                build.path(parameter, slash == 0 ? "/" : slashed.substring(0, Math.max(slash, 0))),
                Text.stripSlashes(slashed.substring(slash + 1).replaceAll("/+", "/")));
    }

    /** What it means below its start. A slash at the end of the text stands for all below the directories that match. */
    public Selection selection(String parameter, String text) {
        return Selection.including(
                parameter, rest == null ? List.of() : List.of(rest + (text.matches("(?s).*[/\\\\]") ? "/" : "")));
    }
}
