package demo;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class SettingsTest {
    @Test
    void passes() throws Exception {
        new ProcessBuilder("true").start().waitFor();
    }

    @Nested
    class Inner {
        @Test
        void passes() {}
    }
}
