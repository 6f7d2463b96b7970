package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class MoneyTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals("-1.25", Money.shown(-125));
    }
}
