package dev.gcscache.entry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionalWriteTest {
    /** The first five writes fail. With {@code moves}, each reading shows another generation. */
    @ParameterizedTest
    @CsvSource({
        "CONFLICT, true, 100, 6, true",
        "CONFLICT, true, 2, 2, false",
        "CONFLICT, false, 100, 3, false",
        "UNAVAILABLE, true, 100, 6, true",
        "DENIED, false, 100, 1, false"
    })
    void goesOnWhileOthersAreSeenToWrite(StoreException.Kind kind, boolean moves, int tries, int sent, boolean ends)
            throws IOException {
        AtomicLong generation = new AtomicLong();
        AtomicInteger writes = new AtomicInteger();
        ConditionalWrite<Long> write = new ConditionalWrite<>(() -> generation.addAndGet(moves ? 1 : 0), seen -> seen);
        boolean written = false;

        try {
            written = write.apply(0L, tries, standing -> () -> {
                assertThat(standing).isEqualTo(generation.get());
                if (writes.incrementAndGet() <= 5) {
                    throw new StoreException(kind, "refused");
                }
            });
        } catch (StoreException e) {
            assertThat(e.is(kind)).isTrue();
        }

        assertThat(written).isEqualTo(ends);
        assertThat(writes).hasValue(sent);
    }
}
