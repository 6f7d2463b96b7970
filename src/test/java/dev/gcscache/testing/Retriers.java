package dev.gcscache.testing;

import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.Outage;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.RetryPolicy;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;

/** Retriers for requests outside a build, which no earlier outage holds back. */
public final class Retriers {
    private Retriers() {}

    public static Retrier of(RetryPolicy policy, Reporter reporter) {
        Outage none = new Outage(new ConcurrentHashMap<>(), new ConcurrentHashMap<>(), "", "", Duration.ZERO, false);
        return new Retrier(policy, reporter, none, new Progress(), false);
    }
}
