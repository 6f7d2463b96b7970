package demo;

import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

class PrinterTest {
    @Test
    void prints() {
        System.out.println("calling with " + System.getenv("API_TOKEN"));
        System.err.println("signing in with " + System.getProperty("login"));
        Assertions.assertNotNull(System.getProperty("pin"));
        // The scenario's rule ignores this variable, so the cache cannot foresee the failure.
        Assertions.assertNull(System.getenv("BROKEN"));
    }
}
