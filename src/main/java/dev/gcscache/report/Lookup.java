package dev.gcscache.report;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.restore.Drift;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a look-up ended. */
public sealed interface Lookup {
    /**
     * A version that was used.
     *
     * @param totals null for an entry of the npm tool that was not downloaded
     * @param drift why directories that had held it were restored again
     */
    record Hit(
            How how,
            String branch,
            @Nullable String checksum,
            WorkDone work,
            @Nullable FileTotals totals,

            @Nullable Drift drift)
            implements Lookup {}

    /** What a hit did. */
    enum How {
        FOUND,
        RESTORED,
        /** By the up-to-date record. */
        UP_TO_DATE,
        /** By the record of work whose result this machine could not store. */
        MADE_HERE,
        /** The version holds the same contents as one that was restored before. */
        ALREADY_THERE
    }

    /**
     * No version would do.
     *
     * @param reasons by branch, in the order of the search
     */
    record Miss(Map<String, MissReason> reasons, @Nullable Hit warmStart) implements Lookup {
        public static Miss of(MissReason reason) {
            return new Miss(Map.of("", reason), null);
        }

        boolean isAfterTrouble() {
            return isFor(MissReason.Plain.STORE_TROUBLE) || isFor(MissReason.Plain.LOCAL_TROUBLE);
        }

        public boolean isFor(MissReason.Plain reason) {
            return reasons.containsValue(reason);
        }
    }
}
