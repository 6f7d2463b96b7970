package dev.gcscache.settings;

import dev.gcscache.admin.Expiry;
import dev.gcscache.admin.ListGoal;
import dev.gcscache.admin.PruneGoal;
import dev.gcscache.admin.Scope;
import dev.gcscache.session.Build;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import org.jspecify.annotations.Nullable;

/** Reads the parameters of {@code list} and {@code prune}. */
final class UpkeepSettings {
    private UpkeepSettings() {}

    static ListGoal.Request list(Options options, Build build) {

        return new ListGoal.Request(
                StoreSettings.read(options, build), scope(options, build), options.path("jsonFile", build));
    }

    static PruneGoal.Request prune(Options options, Build build) {
        boolean readOnly = options.flag("readOnly", false);
        return new PruneGoal.Request(
                StoreSettings.read(options, build),
                scope(options, build),
                new Expiry(
                        options.duration("olderThan").orElse(null),
                        options.size("maxTotalSize").orElse(null)),
                options.flag("dryRun", false) || readOnly);
    }

    private static Scope scope(Options options, Build build) {
        return new Scope(Names.app(options, build), pattern(options, "branch"), pattern(options, "cacheName"));
    }

    private static @Nullable String pattern(Options options, String parameter) {
        String text = options.text(parameter);
        if (text == null) {
            return null;
        }
        String problem = ObjectNames.problem(Text.stripSlashes(text).replace('*', 'x'));
        if (problem != null) {
            throw ConfigException.invalid(parameter, text, problem + ". Write a name, or a pattern such as pr/*.");
        }
        return Text.stripSlashes(text);
    }
}
