package demo;

import org.junit.jupiter.api.Test;

class ProgramTest {
    @Test
    void passes() throws Exception {
        new ProcessBuilder("true").start().waitFor();
    }
}
