package demo;

import org.junit.jupiter.api.Test;

class ATest {
    @Test
    void passes() {}
}
