package dev.gcscache.declared;

import dev.gcscache.entry.FieldTree;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The properties that start with a prefix. Loading a JSON parser would be a good part of an up-to-date check. */
record PropertyTree(Properties all, String prefix) implements FieldTree {
    @Override
    public String text(String name) {
        return all.getProperty(prefix + name, "");
    }

    @Override
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        return Enum.valueOf(type, text(name).toUpperCase(Locale.ROOT));
    }

    @Override
    public boolean isSet(String name) {
        return Boolean.parseBoolean(text(name));
    }

    @Override
    public long amount(String name) {
        return text(name).isEmpty() ? 0 : Long.parseLong(text(name));
    }

    @Override
    public Map<String, String> texts(String name) {
        String start = prefix + name + ".";
        Map<String, String> texts = new TreeMap<>();
        all.stringPropertyNames().stream()
                .filter(key -> key.startsWith(start))
                .forEach(key -> texts.put(key.substring(start.length()), all.getProperty(key, "")));
        return texts;
    }

    @Override
    public List<PropertyTree> items(String name) {
        if (amount(name) > all.size()) {
            throw new IllegalArgumentException("It counts more " + name + " than it holds.");
        }
        return LongStream.range(0, amount(name))
                .mapToObj(index -> item(name, index))
                .toList();
    }

    @Override
    public PropertyTree put(String name, Object value) {
        all.setProperty(prefix + name, value.toString());
        return this;
    }

    @Override
    public PropertyTree putAll(String name, Map<String, String> texts) {
        texts.forEach((key, text) -> put(name + "." + key, text));
        return this;
    }

    @Override
    public PropertyTree addItem(String name) {
        long index = amount(name);
        return put(name, index + 1).item(name, index);
    }

    private PropertyTree item(String name, long index) {
        return new PropertyTree(all, prefix + name + "." + index + ".");
    }
}
