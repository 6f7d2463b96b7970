package app;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class FirstIT {
    @Test
    void hasTheAgent() {
        assertEquals("one", System.getProperty("agent"));
    }
}
