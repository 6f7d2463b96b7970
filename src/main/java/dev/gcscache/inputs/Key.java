package dev.gcscache.inputs;

import org.jspecify.annotations.Nullable;

/** What a version is made from: its inputs, and the work that turns them into it. */
public record Key(@Nullable Checksum checksum, WorkKey work) {
    /** The checksum as the metadata has it. */
    public @Nullable String value() {
        return checksum == null ? null : checksum.value();
    }
}
