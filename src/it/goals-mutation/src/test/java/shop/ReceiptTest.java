package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class ReceiptTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals("Total 10.70", Receipt.of("book"));
    }
}
