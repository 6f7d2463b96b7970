package dev.gcscache.races;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Runs parties one at a time on a simulated clock. The seed gives each store call its duration, and so decides which
 * party's call goes next. In lock step all calls take equally long, as they do on a real network.
 */
final class Schedule {
    private final Random seeds;
    private final boolean lockStep;
    private final List<Party> parties = new ArrayList<>();
    private final PriorityQueue<Party> waiting = new PriorityQueue<>(
            Comparator.<Party>comparingLong(party -> party.due).thenComparingInt(party -> party.number));
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private volatile long now;
    private Tasks.Task check = () -> {};

    /** A party's call at or after its death. */
    private static final class Killed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    Schedule(long seed, boolean lockStep) {
        this.seeds = new Random(seed);
        this.lockStep = lockStep;
    }

    Party add(long start, IoConsumer<Party> work) {
        Party party = new Party(work);
        party.due = lockStep ? 0 : start;
        parties.add(party);
        waiting.add(party);
        return party;
    }

    /** Runs the check after every write, and returns what it and the parties threw. */
    List<Throwable> run(Tasks.Task afterEachWrite) {
        check = afterEachWrite;
        List<Thread> threads =
                parties.stream().map(party -> new Thread(party::run)).toList();
        threads.forEach(Thread::start);
        next();
        threads.forEach(Tasks::join);
        return failures;
    }

    private synchronized void next() {
        Party party = waiting.poll();
        if (party != null) {
            now = party.due;
            party.turn.release();
        }
    }

    /** One build. */
    final class Party {
        private final int number = parties.size();
        private final Random random = new Random(seeds.nextLong());
        private final Semaphore turn = new Semaphore(0);
        private final IoConsumer<Party> work;
        private long due;
        private int calls;
        private int lifetime = Integer.MAX_VALUE;

        private Party(IoConsumer<Party> work) {
            this.work = work;
        }

        void killAfter(int count) {
            lifetime = count;
        }

        int calls() {
            return calls;
        }

        private void run() {
            turn.acquireUninterruptibly();
            try {
                work.accept(this);
            } catch (Killed e) {
                // That is its story.
            } catch (IOException | RuntimeException | AssertionError e) {
                failures.add(e);
            } finally {
                next();
            }
        }

        /** Out of lock step, most calls are quick, and a few take long enough for another party's whole store. */
        synchronized <T> T call(Supplier<T> call) {
            if (++calls > lifetime) {
                throw new Killed();
            }
            synchronized (Schedule.this) {
                due = now + (lockStep ? 120 : 1 + random.nextLong(random.nextLong(25) == 0 ? 800 : 20));
                waiting.add(this);
                next();
            }
            turn.acquireUninterruptibly();
            return call.get();
        }

        synchronized <T> T write(Supplier<T> call) {
            T result = call(call);
            try {
                check.run();
            } catch (IOException | AssertionError e) {
                failures.add(e);
            }
            return result;
        }
    }
}
