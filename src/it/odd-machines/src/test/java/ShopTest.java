import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ShopTest {
    @Test
    void hasThePriceOfTheList() throws Exception {
        assertEquals(Files.readString(Path.of("price.txt")).strip(), Integer.toString(Shop.price()));
    }
}
