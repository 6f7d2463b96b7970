package demo;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DatabaseTest {
    @BeforeAll
    static void connect() {
        try {
            new Socket("database.test", 5432).close();
        } catch (IOException absent) {
            abort();
        }
    }

    @Test
    void works() {}
}
