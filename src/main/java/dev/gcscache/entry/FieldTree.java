package dev.gcscache.entry;

import java.util.List;
import java.util.Map;

/** Named values and lists of further trees, which the metadata keeps as JSON and a local record as properties. */
public interface FieldTree {
    String text(String name);

    <E extends Enum<E>> E choice(String name, Class<E> type);

    /** False if it is absent. The next three are then zero or empty. */
    boolean isSet(String name);

    long amount(String name);

    Map<String, String> texts(String name);

    List<? extends FieldTree> items(String name);

    /** Takes a text, a whole number or a flag. */
    FieldTree put(String name, Object value);

    FieldTree putAll(String name, Map<String, String> texts);

    /** Returns the new item. */
    FieldTree addItem(String name);
}
