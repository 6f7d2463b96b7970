package dev.gcscache.goals.outputs;

import dev.gcscache.machine.LocalFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Which execution has made each file and folder of a module's build directory. Others' files have {@link #NOBODY}. */
final class Products {
    static final String NOBODY = "";

    /** The stamp of a folder. */
    static final long FOLDER = 0;

    private static final int VERSION = 1;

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
        Products products = new Products();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
            if (in.readInt() != VERSION) {
                return products;
            }
            List<String> executions = new ArrayList<>(List.of(NOBODY));
            for (int left = in.readInt(); left > 0; left--) {
                String execution = in.readUTF();
                executions.add(execution);
                products.runs.put(execution, new Run(in.readUTF(), in.readUTF(), in.readUTF()));
                if (in.readBoolean()) {
                    products.entangled.add(execution);
                }
            }
            for (int left = in.readInt(); left > 0; left--) {
                products.items.put(
                        in.readUTF(),
                        new Item(executions.get(in.readShort()), executions.get(in.readShort()), in.readLong()));
            }
            for (int left = in.readInt(); left > 0; left--) {
                products.dependencies.put(in.readUTF(), in.readLong());
            }
            return products;
        } catch (IOException | IndexOutOfBoundsException absentOrDamaged) {
            return new Products();
        }
    }

    void write(Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(VERSION);
        out.writeInt(runs.size());
        List<String> executions = new ArrayList<>(List.of(NOBODY));
        for (Map.Entry<String, Run> run : runs.entrySet()) {
            executions.add(run.getKey());
            for (String text :
                    List.of(run.getKey(), run.getValue().phase, run.getValue().profiles, run.getValue().state)) {
                out.writeUTF(text);
            }
            out.writeBoolean(entangled.contains(run.getKey()));
        }
        out.writeInt(items.size());
        for (Map.Entry<String, Item> item : items.entrySet()) {
            out.writeUTF(item.getKey());
            out.writeShort(executions.indexOf(item.getValue().maker));
            out.writeShort(executions.indexOf(item.getValue().writer));
            out.writeLong(item.getValue().stamp);
        }
        out.writeInt(dependencies.size());
        for (Map.Entry<String, Long> dependency : dependencies.entrySet()) {
            out.writeUTF(dependency.getKey());
            out.writeLong(dependency.getValue());
        }
        LocalFiles.writePrivately(file, bytes.toByteArray());
    }
}
