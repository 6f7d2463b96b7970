package dev.gcscache.report;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Words the reasons for a miss, each as a clause. */
public final class MissWording {
    private MissWording() {}

    /** The whole line, without the cache's name. */
    public static String of(Lookup.Miss miss, CacheSubject cache) {
        return "miss, " + of(miss.reasons()) + (miss.isAfterTrouble() ? "" : "; looked for " + cache.ownUrl());
    }

    private static String of(Map<String, MissReason> reasons) {
        return reasons.entrySet().stream()
                .map(reason -> of(reason.getValue()) + (reasons.size() > 1 ? " on " + reason.getKey() : ""))
                .collect(Collectors.joining("; "));
    }

    private static String of(MissReason reason) {
        if (reason instanceof MissReason.OtherChecksum other) {
            return "the entry has another checksum" + inBrackets(other.changes());
        } else if (reason instanceof MissReason.OtherWork other) {
            // A new version of a plugin may change any number of its defaults.
            List<String> parts = other.parts().stream()
                    .sorted(Comparator.comparing(part -> !part.contains(": plugin ")))
                    .map(part -> part.equals(WorkKey.COMMAND) ? "the command" : Text.shorten(part, 200))
                    .toList();
            return (parts.size() > Format.SOME ? Format.some(parts) : String.join(" and ", parts)) + " changed";
        } else if (reason instanceof MissReason.OtherPlatform other) {
            return "its version holds native files for " + Text.shorten(other.platform(), 60);
        } else if (reason instanceof MissReason.Lacks lacks) {
            return "the entry has no " + Text.quote(lacks.name());
        } else if (reason instanceof MissReason.Unusable unusable) {
            return unusable.problem();
        } else if (reason instanceof MissReason.NotReplayable forged) {
            return "its version claims that " + Text.shorten(forged.objection().step(), 200) + " "
                    + forged.objection().cause();
        } else if (reason instanceof MissReason.Refused refused) {
            return "no readable entry (" + refused.cause() + ")";
        }
        return ((MissReason.Plain) reason).words;
    }

    public static String inBrackets(List<InputChange> changes) {
        return changes.isEmpty()
                ? ""
                : " (" + Format.some(changes.stream().map(MissWording::of).toList()) + ")";
    }

    public static String of(InputChange change) {
        return Text.shorten(change.name(), 200)
                + switch (change.kind()) {
                    case NEW -> " is new";
                    case GONE -> " is gone";
                    case CHANGED -> " changed";
                    case REWRITTEN -> " was written again";
                    case MODE -> " differs only in its execute bit";
                    case LINE_ENDS -> " differs only in its line ends; set eol in .gitattributes";
                };
    }
}
