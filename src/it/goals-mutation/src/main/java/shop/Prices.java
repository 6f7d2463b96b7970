package shop;

import java.util.HashMap;
import java.util.Map;

/** A memo: only the first test class that asks for an item runs {@code work}. */
class Prices {
    private static final Map<String, Integer> KNOWN = new HashMap<>();

    static int of(String item) {
        return KNOWN.computeIfAbsent(item, Prices::work);
    }

    private static int work(String item) {
        int net = item.length() > 3 ? 1000 : 200;
        return net + Taxes.on(item, net);
    }
}
