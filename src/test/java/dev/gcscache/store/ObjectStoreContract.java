package dev.gcscache.store;

import static dev.gcscache.store.ObjectStore.ABSENT;
import static dev.gcscache.store.ObjectStore.ANY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.gcscache.machine.Tasks;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every object store does. */
public abstract class ObjectStoreContract {
    private static final NewObject.Attributes PLAIN =
            new NewObject.Attributes(NewObject.Attributes.BINARY, null, Map.of());

    /** The same store throughout a test, empty at its start. */
    protected abstract ObjectStore store();

    protected final ObjectInfo put(String name, long replaces, String text) {
        return store().put(object(name, replaces, text), text.getBytes(UTF_8));
    }

    private static NewObject object(String name, long replaces, String text) {
        return NewObject.of(name, replaces, text.getBytes(UTF_8), PLAIN);
    }

    private String text(String name) {
        return new String(store().readAll(store().stat(name).orElseThrow()), UTF_8);
    }

    protected final List<ObjectInfo> listing(String prefix) throws IOException {
        List<ObjectInfo> found = new ArrayList<>();
        store().forEach(prefix, found::add);
        return found;
    }

    private static void assertFails(StoreException.Kind kind, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        StoreException.class,
                        e -> assertThat(e.is(kind)).as("%s is %s", e, kind).isTrue());
    }

    private static void assertConflict(ThrowingCallable call) {
        assertFails(StoreException.Kind.CONFLICT, call);
    }

    @Test
    void statDescribesWhatWasWritten() {
        ObjectInfo written = put("a/b", ABSENT, "123456789");

        assertThat(written.generation()).isPositive();
        assertThat(List.of(written, store().stat("a/b").orElseThrow()))
                .extracting(ObjectInfo::name, ObjectInfo::size, ObjectInfo::crc32c, ObjectInfo::generation)
                .containsOnly(tuple("a/b", 9L, 0xE3069283, written.generation()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"other", "a", "a/b/c", "a/b/c/d"})
    void onlyTheExactNameIsAnObject(String name) {
        ObjectInfo written = put("a/b", ABSENT, "x");

        assertThat(store().stat(name)).isEmpty();
        assertThat(store().stands(name, written.generation())).isFalse();
        assertConflict(() -> store().read(name, ANY, 0, ByteBuffer.allocate(1)));
    }

    @Test
    void keepsAnEmptyObject() {
        assertThat(put("empty", ABSENT, "").holds(0, 0)).isTrue();
        assertThat(text("empty")).isEmpty();
    }

    @Test
    void writesOnlyTheDeclaredStartOfALargeArray() {
        byte[] content = new byte[700_000];
        new Random(1).nextBytes(content);
        NewObject object = new NewObject("large", ABSENT, 600_001, Hashes.crc32c(content, 600_001), PLAIN);

        assertThat(store().readAll(store().put(object, content))).isEqualTo(Arrays.copyOf(content, 600_001));
    }

    @ParameterizedTest
    @CsvSource({"0, 0123456789", "0, 0", "3, 3456", "9, 9", "4, ''"})
    void readsARangeIntoTheRestOfABuffer(long offset, String expected) {
        for (long generation : List.of(put("digits", ABSENT, "0123456789").generation(), ANY)) {
            byte[] array = "-".repeat(expected.length() + 3).getBytes(UTF_8);
            ByteBuffer into =
                    ByteBuffer.wrap(array).slice(1, expected.length() + 1).position(1);

            store().read("digits", generation, offset, into);

            assertThat(new String(array, UTF_8)).isEqualTo("--" + expected + "-");
            assertThat(into.remaining()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"8, 2", "10, 0", "50, 0"})
    void readingPastTheEndIsAConflict(long offset, int arrived) {
        ObjectInfo digits = put("digits", ABSENT, "0123456789");
        ByteBuffer into = ByteBuffer.allocate(5);

        assertConflict(() -> store().read("digits", digits.generation(), offset, into));
        assertThat(into.position()).isEqualTo(arrived);
    }

    @Test
    void theSameContentWrittenAgainIsANewGeneration() {
        ObjectInfo first = put("a", ABSENT, "same");
        assertThat(store().stands("a", first.generation())).isTrue();

        ObjectInfo second = put("a", first.generation(), "same");

        assertThat(store().stands("a", first.generation())).isFalse();
        assertThat(store().stands("a", second.generation())).isTrue();
        assertConflict(() -> store().readAll(first));
    }

    @Test
    void aWriteNeedsTheGenerationThatStands() {
        ObjectInfo first = put("a", ABSENT, "one");
        put("a", first.generation(), "two");

        assertConflict(() -> put("a", ABSENT, "three"));
        assertConflict(() -> put("a", first.generation(), "three"));
        assertConflict(() -> put("b", first.generation(), "three"));
        assertThat(text("a")).isEqualTo("two");
        assertThat(store().stat("b")).isEmpty();
    }

    @Test
    void oneOfSeveralRacingWritersWins() throws IOException {
        List<String> winners = new CopyOnWriteArrayList<>();
        try (Tasks tasks = new Tasks("race", 4)) {
            for (String writer : List.of("a", "b", "c", "d")) {
                tasks.run(() -> StoreException.tolerating(
                        () -> {
                            put("prize", ABSENT, writer);
                            return winners.add(writer);
                        },
                        false,
                        StoreException.Kind.CONFLICT));
            }
            tasks.finish();
        }

        assertThat(winners).containsExactly(text("prize"));
    }

    @Test
    void refusesContentWithAnotherCrc() throws IOException {
        ObjectInfo old = put("a", ABSENT, "old");

        assertFails(
                StoreException.Kind.PERMANENT,
                () -> store().put(object("a", old.generation(), "new"), "nEw".getBytes(UTF_8)));
        assertFails(StoreException.Kind.PERMANENT, () -> store().compose(object("b", ABSENT, "oLd"), List.of(old)));
        assertThat(text("a")).isEqualTo("old");
        assertThat(listing("")).extracting(ObjectInfo::name).containsExactly("a");
    }

    @Test
    void composesTheMostSourcesInOrderAndKeepsThem() {
        List<ObjectInfo> pair = List.of(put("p/2", ABSENT, "ab"), put("p/1", ABSENT, "c"));
        List<ObjectInfo> sources = Collections.nCopies(ObjectStore.MAX_COMPOSE_SOURCES / 2, pair).stream()
                .flatMap(List::stream)
                .toList();
        NewObject whole = object("whole", put("whole", ABSENT, "old").generation(), "abc".repeat(16));

        assertThat(store().compose(whole, sources).holds(48, whole.crc32c())).isTrue();
        assertThat(text("whole")).isEqualTo("abc".repeat(16));
        assertThat(text("p/2")).isEqualTo("ab");
    }

    @Test
    void composeNeedsTheGenerationsOfItsTargetAndSources() {
        ObjectInfo part = put("part", ABSENT, "x");
        put("taken", ABSENT, "old");
        assertConflict(() -> store().compose(object("taken", ABSENT, "x"), List.of(part)));

        ObjectInfo replaced = put("part", part.generation(), "x");
        assertConflict(() -> store().compose(object("whole", ABSENT, "x"), List.of(part)));

        store().delete("part", replaced.generation());
        assertConflict(() -> store().compose(object("whole", ABSENT, "x"), List.of(replaced)));
        assertThat(text("taken")).isEqualTo("old");
        assertThat(store().stat("whole")).isEmpty();
    }

    @Test
    void deletesOnlyTheNamedGenerationAndMayBeRepeated() throws IOException {
        ObjectInfo first = put("a/b/c", ABSENT, "one");
        ObjectInfo second = put("a/b/c", first.generation(), "two");
        assertThat(store().deleteUnlessReplaced(first)).isFalse();
        assertThat(text("a/b/c")).isEqualTo("two");

        assertThat(store().deleteUnlessReplaced(second)).isTrue();
        assertThat(store().deleteUnlessReplaced(second)).isTrue();
        assertThat(listing("")).isEmpty();
        assertThat(put("a", ABSENT, "the name of a former folder").name()).isEqualTo("a");
    }

    @ParameterizedTest
    @CsvSource({
        "'', a-b a.b a/b a/c/d a0 b",
        "a, a-b a.b a/b a/c/d a0",
        "a/, a/b a/c/d",
        "a/c, a/c/d",
        "a/b, a/b",
        "a/b/, ''",
        "a/b/c/, ''",
        "none/, ''"
    })
    void listsAPrefixInTheOrderOfNames(String prefix, String expected) throws IOException {
        List.of("b", "a/c/d", "a0", "a.b", "a/b", "a-b").forEach(name -> put(name, ABSENT, name));

        assertThat(listing(prefix).stream().map(ObjectInfo::name).collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void touchMovesTheLastUsedTimeAndKeepsTheGeneration() throws IOException {
        ObjectInfo object = put("a", ABSENT, "x");
        Instant later = Instant.now().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);

        store().touch(object.name(), object.generation(), later);

        assertThat(List.of(store().stat("a").orElseThrow(), listing("").get(0)))
                .extracting(ObjectInfo::generation, ObjectInfo::lastUsed)
                .containsOnly(tuple(object.generation(), later));
    }

    @Test
    void touchingWhatWasReplacedOrDeletedIsAConflict() {
        ObjectInfo first = put("a", ABSENT, "x");
        ObjectInfo second = put("a", first.generation(), "y");
        assertConflict(() -> store().touch(first.name(), first.generation(), Instant.now()));

        store().delete("a", second.generation());
        assertConflict(() -> store().touch(second.name(), second.generation(), Instant.now()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a b/c d",
                "a+b",
                "100%",
                "%2F%41",
                "a#b",
                "a&b=c;d",
                "@scope/{x},$y",
                "it's",
                "...a/.b",
                "-rf",
                "~",
                "o/compose",
                "caf\u00e9/\u65e5\u672c/\ud83d\ude00"
            })
    void everyCallTakesAnAwkwardName(String name) throws IOException {
        ObjectInfo written = put(name, ABSENT, "x");
        ObjectInfo composed = store().compose(object(name + "2", ABSENT, "x"), List.of(written));
        store().touch(written.name(), written.generation(), Instant.now());

        assertThat(text(name)).isEqualTo("x");
        assertThat(store().stands(name, written.generation())).isTrue();
        assertThat(listing(name))
                .map(listed -> store().withCrc(listed).orElseThrow())
                .extracting(ObjectInfo::name, ObjectInfo::generation, ObjectInfo::crc32c)
                .containsExactly(
                        tuple(name, written.generation(), written.crc32c()),
                        tuple(name + "2", composed.generation(), written.crc32c()));
        store().delete(name, written.generation());
        assertThat(store().stat(name)).isEmpty();
    }

    @Test
    void fetchGivesTheContentWithItsGenerationUpToALimit() {
        ObjectInfo written = put("a/b", ABSENT, "123456789");

        ObjectStore.Whole whole = store().fetch("a/b", 100).orElseThrow();
        assertThat(whole.content().array()).asString(UTF_8).isEqualTo("123456789");
        assertThat(whole.generation()).isEqualTo(written.generation());
        assertThat(whole.crc32c()).isIn(null, written.crc32c());
        assertThat(store().fetch("a/b", 3).orElseThrow().content().array())
                .asString(UTF_8)
                .isEqualTo("123");
        assertThat(store().fetch("a", 100)).isEmpty();
    }

    @Test
    void aCopyHoldsBothConditions() {
        ObjectInfo source = put("source", ABSENT, "one");
        ObjectInfo first = store().copy(object("copy", ABSENT, "one"), "source", source.generation());
        ObjectInfo second = put("source", source.generation(), "two");

        assertThat(text("copy")).isEqualTo("one");
        assertConflict(() -> store().copy(object("copy", ABSENT, "two"), "source", second.generation()));
        assertConflict(() -> store().copy(object("copy", first.generation(), "one"), "source", source.generation()));
        assertConflict(() -> store().copy(object("other", ABSENT, "one"), "absent", ObjectStore.ONLY));
        store().copy(object("copy", first.generation(), "two"), "source", ObjectStore.ONLY);
        assertThat(text("copy")).isEqualTo("two");
    }

    @Test
    void aNameThatIsWrittenOnceNeedsNoGeneration() {
        put("once", ABSENT, "x");
        ByteBuffer into = ByteBuffer.allocate(1);

        store().read("once", ObjectStore.ONLY, 0, into);
        store().delete("once", ObjectStore.ONLY);
        store().delete("once", ObjectStore.ONLY);

        assertThat(into.array()).asString(UTF_8).isEqualTo("x");
        assertThat(store().stat("once")).isEmpty();
    }
}
