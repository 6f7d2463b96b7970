package dev.gcscache.agent;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What the JDK's methods call in the JVM of Maven. A copy is defined in {@code java.lang}, so it names no class of ours. */
public final class Bridge {
    /** One for each {@link Probe.Act}. */
    @SuppressWarnings({"NullAway.Init", "NonFinalStaticField"}) // It is set before any method calls here.
    public static BiFunction<@Nullable Object, @Nullable Object, @Nullable Object>[] acts;

    private Bridge() {}

    public static @Nullable Object on(@Nullable Object first, @Nullable Object second, int act) {
        return acts[act].apply(first, second);
    }
}
