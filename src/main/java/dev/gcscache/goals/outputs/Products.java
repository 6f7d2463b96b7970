package dev.gcscache.goals.outputs;

import dev.gcscache.machine.LocalRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Which execution has made each file and folder of a module's build directory. Others' files have {@link #NOBODY}. */
final class Products {
    static final String NOBODY = "";

    /** The stamp of a folder. */
    static final long FOLDER = 0;

    private static final int VERSION = 2;

    /** By their names in the module. */
    final SortedMap<String, Item> items = new TreeMap<>();

    /** The latest one of each execution. */
    final Map<String, Run> runs = new HashMap<>();

    /** The executions that have changed another's file, or whose file another has changed. */
    final Set<String> entangled = new HashSet<>();

    /** The stamps of the dependencies that may change under their coordinates, by their paths. */
    final Map<String, Long> dependencies = new HashMap<>();

    /**
     * A file or a folder.
     *
     * @param maker the execution that made it where there was none
     * @param writer the one that changed it last
     */
    record Item(String maker, String writer, long stamp) {}

    /** {@code state} is that of the module. It is empty unless the execution succeeded, and nothing has changed since. */
    record Run(String phase, String profiles, String state) {}

    /** Takes the directory as it is now. What differs is the work of {@code writer}. */
    void see(Map<String, Long> stamps, String writer) {
        items.entrySet().removeIf(item -> {
            boolean isGone = !stamps.containsKey(item.getKey());
            if (isGone) {
                noteChange(item.getValue(), writer);
            }
            return isGone;
        });
        stamps.forEach((name, stamp) -> {
            Item old = items.get(name);
            if (old == null) {
                items.put(name, new Item(writer, writer, stamp));
            } else if (old.stamp != stamp) {
                noteChange(old, writer);
                items.put(name, new Item(old.maker, writer, stamp));
            }
        });
    }

    /** Call before {@link #see} when a build starts. A goal may take any file that has come or changed since the last one. */
    void noteForeignWork(Map<String, Long> stamps) {
        boolean hasNew = !items.keySet().containsAll(stamps.keySet());
        if (hasNew
                || items.entrySet().stream()
                        .anyMatch(item -> !Objects.equals(stamps.get(item.getKey()), item.getValue().stamp))) {
            outdate();
        }
        if (hasNew) {
            disown(stamps);
        }
    }

    /** One that has run without the cache may have left a new note that its files are there, so they must stay as the note does. */
    private void disown(Map<String, Long> stamps) {
        Set<String> makers = new HashSet<>();
        items.forEach((name, item) -> {
            if (stamps.getOrDefault(name, item.stamp) != item.stamp && !entangled.contains(item.maker)) {
                makers.add(item.maker);
            }
        });
        items.replaceAll((name, item) -> makers.contains(item.maker) ? new Item(NOBODY, NOBODY, item.stamp) : item);
    }

    private void noteChange(Item item, String writer) {
        if (item.writer.equals(NOBODY) || item.writer.equals(writer)) {
            return;
        } else if (writer.equals(NOBODY)) {
            outdate();
        } else {
            entangled.addAll(List.of(item.maker, item.writer, writer));
        }
    }

    void outdate() {
        runs.replaceAll((execution, run) -> new Run(run.phase, run.profiles, ""));
    }

    /** A file that is absent or damaged lists nothing. */
    static Products read(Path file) {
        return new LocalRecord(file, VERSION).read(Products::read).orElseGet(Products::new);
    }

    private static Products read(LocalRecord.In in) {
        Products products = new Products();
        products.runs.putAll(in.map(in::text, () -> new Run(in.text(), in.text(), in.text())));
        products.entangled.addAll(in.list(in::text));
        // Each execution is named for many files.
        products.items.putAll(
                in.map(in::text, () -> new Item(in.text().intern(), in.text().intern(), in.number())));
        products.dependencies.putAll(in.map(in::text, in::number));
        return products;
    }

    void write(Path file) throws IOException {
        new LocalRecord(file, VERSION).write(out -> {
            out.map(
                    runs,
                    (execution, run) -> out.text(execution)
                            .text(run.phase)
                            .text(run.profiles)
                            .text(run.state));
            out.list(entangled, out::text);
            out.map(
                    items,
                    (name, item) ->
                            out.text(name).text(item.maker).text(item.writer).number(item.stamp));
            out.map(dependencies, (path, stamp) -> out.text(path).number(stamp));
        });
    }
}
