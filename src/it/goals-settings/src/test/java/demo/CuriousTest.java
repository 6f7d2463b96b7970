package demo;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.junit.jupiter.api.Test;

class CuriousTest {
    @Test
    void asksWhoRunsIt() {
        assertNotNull(System.getProperty("user.name"));
    }
}
