package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class PricesTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals(1070, Prices.of("book"));
    }
}
