package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class TaxesTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals(7, Taxes.on("book", 100));
    }
}
