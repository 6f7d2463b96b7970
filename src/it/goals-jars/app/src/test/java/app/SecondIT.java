package app;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class SecondIT {
    @Test
    void usesTheJars() throws Exception {
        assertNull(core.Core.class.getPackage().getImplementationVersion());
        assertNotNull(getClass().getResourceAsStream("/vendor/used.txt"));
        assertThrows(ClassNotFoundException.class, () -> Class.forName("vendor.Optional"));
    }
}
