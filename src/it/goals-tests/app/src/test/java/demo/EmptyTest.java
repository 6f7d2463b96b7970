package demo;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.junit.jupiter.api.Test;

class EmptyTest {
    @Test
    void passes() {
        assertNotNull(new App());
    }
}
