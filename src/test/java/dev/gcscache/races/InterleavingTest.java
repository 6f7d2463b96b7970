package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Version;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writers and readers of one entry, whose store calls a seed puts in order. Every third schedule is in lock step. */
class InterleavingTest {
    private static final int SCHEDULES = Integer.getInteger("schedules", 45);
    private static final List<String> ALL = List.of("a", "b", "c");
    private static final List<List<String>> NAMES =
            List.of(ALL, ALL, List.of("a", "b"), List.of("b", "c"), List.of("a"));
    private static final List<Compression> ARCHIVES = List.of(Compression.GZIP, Compression.GZIP, Compression.ZSTD);

    /** One schedule's cast. */
    private static final class Race {
        final Arena arena;
        final Random random;
        final Schedule schedule;
        final List<Arena.Result> stored = new ArrayList<>();
        final List<Schedule.Party> writers = new ArrayList<>();

        Race(Arena arena, int seed) {
            this.arena = arena;
            this.random = new Random(Hashes.mix(seed, 1));
            this.schedule = new Schedule(seed, seed % 3 == 0);
        }

        <T> T any(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        /** Mostly a few, which gives the most orders of their calls, and now and then up to 16. */
        int crowd() {
            return 2 + random.nextInt(random.nextInt(4) == 0 ? 15 : 4);
        }

        void addWriter(Arena.Result result, int keep, boolean mayList) {
            stored.add(result);
            writers.add(schedule.add(
                    random.nextInt(200), party -> arena.publish(arena.seenBy(party, mayList), result, keep)));
        }

        /** A version may be replaced under a reader, but what it gets is never wrong. */
        void addReader() {
            schedule.add(random.nextInt(1500), party -> {
                ObjectStore view = arena.seenBy(party, true);
                for (Version version : arena.versions(view)) {
                    try {
                        arena.load(view, version);
                    } catch (DamagedException e) {
                        assertThat(version.isInPlace()).isTrue();
                    } catch (StoreException e) {
                        assertThat(e.is(StoreException.Kind.CONFLICT))
                                .as(e.getMessage())
                                .isTrue();
                    }
                }
            });
        }

        void run() {
            assertThat(schedule.run(arena::check)).isEmpty();
            assertThat(arena.log().warnings()).isEmpty();
        }

        List<Arena.Result> loadAll() throws IOException {
            List<Arena.Result> results = new ArrayList<>();
            for (Version version : arena.versions(arena.store())) {
                results.add(arena.load(arena.store(), version));
            }
            return results;
        }

        void assertShowsTheLatestAndHoldsNothingElse() throws IOException {
            assertThat(arena.check()).contains(loadAll().get(0).toString());
            assertThat(arena.leftovers()).isEmpty();
        }
    }

    private static void forEachSeed(IoConsumer<Race> story) throws IOException {
        for (int seed = 0; seed < SCHEDULES; seed++) {
            try (Arena arena = new Arena()) {
                story.accept(new Race(arena, seed));
            } catch (AssertionError e) {
                throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    @ParameterizedTest(name = "may list: {0}")
    @ValueSource(booleans = {true, false})
    void everyRacersVersionIsKeptAndAnEarlierOneLoadsThroughout(boolean mayList) throws IOException {
        forEachSeed(race -> {
            Arena.Result earlier = race.arena.result(ALL, Compression.GZIP);
            race.arena.publish(race.arena.store(), earlier, 20);
            race.stored.add(earlier);
            for (int writer = race.crowd(); writer > 0; writer--) {
                race.addWriter(race.arena.result(race.any(NAMES), race.any(ARCHIVES)), 20, mayList);
            }
            race.schedule.add(race.random.nextInt(300), party -> {
                ObjectStore view = race.arena.seenBy(party, mayList);
                for (int load = 0; load < 4; load++) {
                    List<Version> versions = race.arena.versions(view);
                    assertThat(race.arena.load(view, versions.get(versions.size() - 1)))
                            .isEqualTo(earlier);
                }
            });

            race.run();

            assertThat(race.loadAll()).containsExactlyInAnyOrderElementsOf(race.stored);
            race.assertShowsTheLatestAndHoldsNothingElse();
        });
    }

    @Test
    void fourRacersOnAFullEntryMakeAtMost40RequestsEach() throws IOException {
        forEachSeed(race -> {
            for (int earlier = 0; earlier < 4; earlier++) {
                race.arena.publish(race.arena.store(), race.arena.result(ALL, Compression.GZIP), 4);
            }
            for (int writer = 0; writer < 4; writer++) {
                race.addWriter(race.arena.result(ALL, Compression.GZIP), 4, false);
            }

            race.run();

            assertThat(race.writers)
                    .allSatisfy(writer -> assertThat(writer.calls()).isBetween(5, 40));
            assertThat(race.loadAll()).containsExactlyInAnyOrderElementsOf(race.stored);
            race.assertShowsTheLatestAndHoldsNothingElse();
        });
    }

    @ParameterizedTest(name = "{0} of 2 writers may list")
    @ValueSource(ints = {2, 1, 0})
    void withEvictionsAndUncompressedStoresAllSucceedAndLeaveOnlyWholeVersions(int listers) throws IOException {
        forEachSeed(race -> {
            int keep = cast(race, listers);

            race.run();

            assertThat(race.loadAll()).hasSizeBetween(1, keep).doesNotHaveDuplicates();
            assertThat(race.stored).contains(race.loadAll().get(0));
            race.assertShowsTheLatestAndHoldsNothingElse();
        });
    }

    @ParameterizedTest(name = "{0} of 2 writers may list")
    @ValueSource(ints = {2, 0})
    void killsLeaveNoWrongNameAndHoldNobodyUp(int listers) throws IOException {
        forEachSeed(race -> {
            cast(race, listers);
            race.writers.stream()
                    .filter(writer -> race.random.nextInt(2) == 0)
                    .forEach(writer -> writer.killAfter(race.random.nextInt(30)));

            race.run();

            race.loadAll();
            Arena.Result next = race.arena.result(race.any(NAMES), race.any(List.of(Compression.values())));
            race.arena.publish(race.arena.store(), next, 3);
            assertThat(race.loadAll()).startsWith(next);
            assertThat(race.arena.check()).contains(next.toString());
            assertThat(race.arena.leftovers()).allMatch(name -> listers == 0 || Coordinates.isWrittenOnce(name));
        });
    }

    @Test
    void aPruneOfTheLatestVersionRacesLikeAStore() throws IOException {
        forEachSeed(race -> {
            for (int earlier = 0; earlier < 2; earlier++) {
                race.arena.publish(race.arena.store(), race.arena.result(race.any(NAMES), race.any(ARCHIVES)), 20);
            }
            for (int writer = race.crowd(); writer > 0; writer--) {
                race.addWriter(race.arena.result(race.any(NAMES), race.any(ARCHIVES)), 20, true);
            }
            race.schedule.add(race.random.nextInt(400), party -> {
                ObjectStore view = race.arena.seenBy(party, true);
                StoredEntry entry = StoredEntry.read(view, Arena.AT).orElseThrow();
                race.arena
                        .publisher(view)
                        .drop(entry, Set.of(entry.versions().get(0).id()));
            });

            race.run();

            assertThat(race.loadAll()).hasSizeGreaterThan(race.writers.size());
            race.assertShowsTheLatestAndHoldsNothingElse();
        });
    }

    /** Adds writers of every kind, some with the same result, and readers. Returns how many versions they keep. */
    private static int cast(Race race, int listers) throws IOException {
        List<Compression> kinds = race.any(List.of(ARCHIVES, List.of(Compression.NONE), List.of(Compression.values())));
        int keep = 1 + race.random.nextInt(3);
        if (race.random.nextInt(4) > 0) {
            race.arena.publish(race.arena.store(), race.arena.result(race.any(NAMES), race.any(kinds)), keep);
        }
        for (int writer = race.crowd(); writer > 0; writer--) {
            boolean repeats = !race.stored.isEmpty() && race.random.nextInt(4) == 0;
            race.addWriter(
                    repeats ? race.any(race.stored) : race.arena.result(race.any(NAMES), race.any(kinds)),
                    keep,
                    writer % 2 < listers);
        }
        race.addReader();
        race.addReader();
        return keep;
    }
}
