package dev.gcscache.goals.selection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Numbers texts, so that a set of them is a {@link BitSet}. */
final class Table {

    final List<String> texts = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    static Table of(List<String> texts) {
        Table table = new Table();
        texts.forEach(text -> {
            table.numbers.put(text, table.texts.size());
            table.texts.add(text);
        });
        return table;
    }

    /** Adds it if it is new. */
    int number(String text) {
        return numbers.computeIfAbsent(text, key -> {
            texts.add(key);
            return texts.size() - 1;
        });
    }

    boolean has(BitSet set, String text) {
        Integer number = numbers.get(text);
        return number != null && set.get(number);
    }

    Stream<String> textsOf(BitSet set) {
        return set.stream().filter(number -> number < texts.size()).mapToObj(texts::get);
    }
}
