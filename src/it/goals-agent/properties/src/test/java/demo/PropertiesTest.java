package demo;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.util.HashMap;
import org.junit.jupiter.api.Test;

class PropertiesTest {
    @Test
    void copies() {
        assertNotNull(new HashMap<>(System.getProperties()).get("mode"));
        assertNotNull(new HashMap<>(System.getProperties()).get("env.stage"));
    }
}
