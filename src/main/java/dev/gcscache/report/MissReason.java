package dev.gcscache.report;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.WorkKey;
import java.util.List;

/** Why a branch had no version that would do. {@link MissWording} words each. */
public sealed interface MissReason {
    /** Whether it is more than an ordinary miss. */
    default boolean isSuspect() {
        return this instanceof Unusable
                || this instanceof NotReplayable
                || this instanceof Refused
                || this == Plain.NO_PATH_INSIDE;
    }

    /** The reasons that have no details. */
    enum Plain implements MissReason {
        NO_ENTRY("no entry"),
        OFFLINE("Maven is offline"),
        UNFINISHED("a store is under way, or was cut off"),
        EXPIRED("its version has expired"),
        KEEPS_CHANGING("other builds keep replacing the entry"),
        NO_CHECKSUM("the entry has no checksum"),
        OTHER_PATTERNS("the entry was stored with other includes or excludes"),
        NO_EXECUTIONS("its version was not stored from these executions"),
        LEFTOVERS("its version holds leftovers"),
        NO_PATH_INSIDE("the entry has no path inside the module; set directories to say where it goes"),
        STORE_TROUBLE("for the reason above"),
        LOCAL_TROUBLE("for the reason above");

        final String words;

        Plain(String words) {
            this.words = words;
        }
    }

    /** {@code changes} are since the latest version, as far as it records its inputs. */
    record OtherChecksum(List<InputChange> changes) implements MissReason {}

    /** Names the parts of the {@link WorkKey} that differ. */
    record OtherWork(List<String> parts) implements MissReason {}

    /** The version holds native code for this platform. */
    record OtherPlatform(String platform) implements MissReason {}

    /** The version has no content of this name. */
    record Lacks(String name) implements MissReason {}

    /** The entry is damaged, or of a later format. */
    record Unusable(String problem) implements MissReason {}

    /** The version records an effect that no store of this plugin would. */
    record NotReplayable(Objection objection) implements MissReason {}

    /** The service may refuse a read of an entry that does not exist. */
    record Refused(String cause) implements MissReason {}
}
