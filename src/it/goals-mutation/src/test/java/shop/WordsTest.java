package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

class WordsTest {
    @org.junit.jupiter.api.Test
    void holds() {
        assertEquals("Total Nothing", Words.of("total") + " " + Words.of("empty"));
    }
}
