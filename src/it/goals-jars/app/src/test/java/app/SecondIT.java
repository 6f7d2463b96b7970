package app;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;

class SecondIT {
    @Test
    void usesTheJars() throws Exception {
        assertNull(core.Core.class.getPackage().getImplementationVersion());
        assertNotNull(getClass().getResourceAsStream("/vendor/used.txt"));
        assertFalse(has("vendor.Optional"));
    }

    private static boolean has(String name) {
        try {
            return Class.forName(name) != null;
        } catch (ClassNotFoundException absent) {
            return false;
        } catch (ClassFormatError there) {
            return true;
        }
    }
}
