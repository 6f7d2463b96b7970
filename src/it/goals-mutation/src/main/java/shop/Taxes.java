package shop;

import java.util.Map;

/** Its initialiser runs in whichever test class comes first. */
class Taxes {
    private static final Map<String, Integer> PERCENT = Map.of("book", 7, "pen", 19);

    static int on(String item, int cents) {
        return cents * PERCENT.getOrDefault(item, 0) / 100;
    }
}
