package demo;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.Instant;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class DurationTest {
    @Test
    void measuresAndLogs() throws Exception {
        long millis = System.currentTimeMillis();
        Instant start = Instant.now();
        Days.passMidnight();
        Logger.getGlobal().warning("It is " + Instant.now());
        assertTrue(System.currentTimeMillis() - millis >= 0);
        assertFalse(Duration.between(start, Instant.now()).isNegative());
    }
}
