package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class PensTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals(19, Taxes.on("pen", 100));
    }
}
