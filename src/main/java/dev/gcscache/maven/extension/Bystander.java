package dev.gcscache.maven.extension;

import java.util.function.Consumer;

/** Is there just before and after every execution, whether that runs or an {@link Interceptor} stands in for it. */
public interface Bystander {
    /** Returns what to call afterwards, with whether it has succeeded. */
    Consumer<Boolean> before(Invocation invocation);
}
