package jacoco;

class WordTest {
    @org.junit.jupiter.api.Test
    void hasLetters() {
        org.junit.jupiter.api.Assertions.assertFalse(Word.text().isEmpty());
    }
}
