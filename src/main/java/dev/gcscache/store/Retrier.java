package dev.gcscache.store;

import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.Outage.Use;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The only place where a request is repeated. Google's own retries are off. */
public final class Retrier {
    private final RetryPolicy policy;
    private final Reporter reporter;
    private final Outage outage;
    private final Progress display;

    /** The use of the last request that has used up its tries, until the store answers. */
    private final AtomicReference<@Nullable Use> exhausted;

    private final AtomicReference<@Nullable String> lastFailure;
    private final Mode mode;

    private enum Mode {
        STORE,
        SIGN_IN,
        ONE_TRY
    }

    /** With {@code exhausted}, each request gets one try until the store answers. */
    public Retrier(RetryPolicy policy, Reporter reporter, Outage outage, Progress display, boolean exhausted) {
        this.policy = policy;
        this.reporter = reporter;
        this.outage = outage;
        this.display = display;
        this.exhausted = new AtomicReference<>(exhausted ? Use.READ : null);
        this.lastFailure = new AtomicReference<>();
        this.mode = Mode.STORE;
    }

    private Retrier(Retrier other, Mode mode) {
        this.policy = other.policy;
        this.reporter = other.reporter;
        this.outage = other.outage;
        this.display = other.display;
        this.exhausted = other.exhausted;
        this.lastFailure = other.lastFailure;
        this.mode = mode;
    }

    /** For signing in: without a token the store is out of reach, but with one it may still be down. */
    public Retrier forSignIn() {
        return new Retrier(this, Mode.SIGN_IN);
    }

    /** For work that is not worth a second try. Its waits still count against the build's allowance. */
    Retrier once() {
        return new Retrier(this, Mode.ONE_TRY);
    }

    /** Whether a read has used up its tries, and the store has not answered since. */
    public boolean isDown() {
        return exhausted.get() == Use.READ;
    }

    /** Why a request is being repeated, for whoever stops waiting for it. */
    public Optional<String> lastFailure() {
        return Optional.ofNullable(lastFailure.get());
    }

    public <T> T call(Supplier<T> request) {
        return call(Use.READ, request, () -> 0);
    }

    /** Repeats a request that is safe to repeat. Whenever {@code progress} reaches a new high, the count starts again. */
    <T> T call(Use use, Supplier<T> request, LongSupplier progress) {
        Patience patience = new Patience(outage::isTooLong);
        Runnable endNotice = display.showWhile(patience::isNoticeable, outage.waitingLine());
        long reached = progress.getAsLong();
        int failures = 0;
        try {
            outage.check(use);
            while (true) {
                try {
                    T result = send(request, patience);
                    answered();
                    if (failures > 0) {
                        lastFailure.set(null);
                    }
                    return result;
                } catch (StoreException e) {
                    CancelledException.check();
                    if (e.is(StoreException.Kind.STALLED)) {
                        patience.stalled();
                    } else if (!e.is(StoreException.Kind.TRANSIENT) && !e.is(StoreException.Kind.THROTTLED)) {
                        if (!e.is(StoreException.Kind.UNAVAILABLE)) {
                            answered();
                        }
                        throw e;
                    }
                    failures++;
                    if (progress.getAsLong() > reached) {
                        reached = progress.getAsLong();
                        failures = 0;
                        patience.progressed();
                    }
                    pause(use, e, failures, patience);
                }
            }
        } finally {
            endNotice.run();
        }
    }

    private static <T> T send(Supplier<T> request, Patience patience) {
        patience.beginTry();
        try {
            return request.get();
        } finally {
            patience.endTry();
        }
    }

    private void answered() {
        if (mode == Mode.STORE) {
            exhausted.set(null);
        }
    }

    private void pause(Use use, StoreException failure, int failures, Patience patience) {
        // The service takes one write a second for a name, so a shorter first wait would often be refused again.
        boolean inFull = failure.is(StoreException.Kind.THROTTLED) && failures <= 1;
        Duration delay =
                policy.delay(failures, inFull ? 1 : ThreadLocalRandom.current().nextDouble());
        boolean outOfTime = outage.isTooLong(patience.waited().plus(mode == Mode.ONE_TRY ? Duration.ZERO : delay));
        // Once one request has used up its tries, those of the clean-up do not sit through the same again.
        boolean isLastTry = failures >= policy.maxAttempts() || exhausted.get() != null || outage.hasGivenUp(use);
        if (mode == Mode.ONE_TRY || (failures > 0 && (outOfTime || isLastTry))) {
            outage.lose(patience.waited());
            throw giveUp(use, failure, failures, outOfTime);
        }
        lastFailure.set(failure.is(StoreException.Kind.STALLED) ? null : failure.getMessage());
        reporter.debug(failure.getMessage() + " Trying again in " + Format.time(delay) + ".");
        patience.paused(delay);
        CancelledException.sleep(delay);
    }

    private StoreException giveUp(Use use, StoreException failure, int failures, boolean outOfTime) {
        // Builds that race for one name are throttled, which says nothing about other names.
        boolean writesFail = use == Use.WRITE && mode == Mode.STORE && !failure.is(StoreException.Kind.THROTTLED);
        if (outOfTime || writesFail) {
            outage.giveUp(use, String.valueOf(failure.getMessage()));
        }
        if (mode == Mode.ONE_TRY) {
            return failure;
        }
        exhausted.updateAndGet(before -> before == Use.READ ? before : use);
        return new StoreException(
                StoreException.Kind.UNAVAILABLE,
                failure.getMessage() + " Gave up after " + Format.count(failures, "attempt")
                        + (outOfTime
                                ? ", since " + outage.limit()
                                        + ". Check the network and the endpoint, or raise stallTimeout."
                                : ". Check the network and the endpoint, or raise maxAttempts."),
                failure);
    }
}
