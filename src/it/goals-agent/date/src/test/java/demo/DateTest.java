package demo;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class DateTest {
    @Test
    void asksAnotherModuleForTheDate() throws Exception {
        Days.passMidnight();
        assertTrue(Days.today().getYear() > 2000);
    }
}
