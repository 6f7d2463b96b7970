package dev.gcscache.goals.outputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The records of all executions of one module, for the length of a build. One goal of a module runs at a time. */
public final class ModuleRecords {
    private final Path folder;
    private final Reporter reporter;
    private final Map<String, GoalRecord> records = new HashMap<>();

    /** Those whose execution this build has reached. */
    private final Set<String> reached = new HashSet<>();

    /** Null unless the module is being built. */
    volatile @Nullable Products products;

    private ModuleRecords(Path folder, Reporter reporter) {
        this.folder = folder;
        this.reporter = reporter;
    }

    public static ModuleRecords read(Path home, Path module, Reporter reporter) {
        ModuleRecords all = new ModuleRecords(
                home.resolve("records").resolve("goals-" + nameOf(FileNames.toText(module))), reporter);
        try {
            for (String name : Walker.names(all.folder)) {
                all.records.put(name, GoalRecord.read(all.folder.resolve(name)));
            }
        } catch (IOException none) {
            reporter.debug("No records of goals: " + CacheException.reason(none));
        }
        return all;
    }

    private static String nameOf(String subject) {
        return Hashes.sha256(FileNames.encode(subject)).substring(0, 20);
    }

    public synchronized GoalRecord of(String execution) {
        return records.getOrDefault(nameOf(execution), GoalRecord.NONE);
    }

    /** Tells whether this build had reached the execution before. */
    public synchronized boolean reach(String execution) {
        return !reached.add(nameOf(execution));
    }

    synchronized boolean wasReached(String execution) {
        return reached.contains(nameOf(execution));
    }

    /** The files of the other executions that this build has reached, or of those that it has not. */
    synchronized List<Map<String, Long>> ofOthers(String execution, boolean earlier) {
        String own = nameOf(execution);
        return records.entrySet().stream()
                .filter(one -> !one.getKey().equals(own) && reached.contains(one.getKey()) == earlier)
                .map(one -> one.getValue().files())
                .toList();
    }

    /** Whether some execution has left the file as it is. */
    synchronized boolean has(String name, Long stamp) {
        return records.values().stream()
                .anyMatch(record -> stamp.equals(record.files().get(name)));
    }

    /** The execution that has made a file or folder in the build directory, if that is known. */
    String makerOf(String name) {
        Products known = products;
        Products.Item item = known == null ? null : known.items.get(name);
        return item == null ? Products.NOBODY : item.maker();
    }

    private Path productsFile() {
        return folder.resolveSibling(folder.getFileName() + "-products");
    }

    Products readProducts() {
        Products read = Products.read(productsFile());
        products = read;
        return read;
    }

    void writeProducts() {
        try {
            requireNonNull(products).write(productsFile());
        } catch (IOException e) {
            reporter.debug("Cannot note the files of the build directory: " + CacheException.reason(e));
        }
    }

    public synchronized void put(String execution, GoalRecord record) {
        records.put(nameOf(execution), record);
        try {
            record.write(LocalFiles.privateFolder(folder).resolve(nameOf(execution)));
        } catch (IOException e) {
            reporter.debug("Cannot write the record of " + execution + ": " + CacheException.reason(e));
        }
    }
}
