package dev.gcscache.goals.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Stat;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Makes a build in a used checkout end as it does in a fresh one. Many goals judge their earlier files by times and by notes of
 * their own, and a hit takes away the compiler's work that would have set them off. So it notes what each execution makes, cached
 * or not, and the next build starts without that.
 */
public final class BuildDirectory {
    /** Our own report, and JaCoCo's data, which adds up over several commands. */
    private static final Pattern UNNOTED = Pattern.compile("(?s)(.*/)?gcs-cache|.*\\.exec");

    private final Path module;
    private final ModuleLayout layout;
    private final ModuleState state;
    private final ModuleRecords records;
    private final List<Path> spared;

    /** Those whose earlier files this build has judged. */
    private final Set<String> judged = new HashSet<>();

    /** The innermost comes first. */
    private final Deque<String> running = new ArrayDeque<>();

    private boolean isUsed;

    /** From then on, files of no execution are those of this build's forked goals. */
    private boolean hasLooked;

    /**
     * An execution that is bound to a phase of the default lifecycle.
     *
     * @param keepsFiles true if it is skipped, or if a declared cache looks after its files
     * @param reports folders whose files add up over several commands
     */
    public record Execution(String id, String phase, boolean keepsFiles, List<Path> reports) {}

    private BuildDirectory(
            Path module, ModuleLayout layout, ModuleState state, ModuleRecords records, List<Path> spared) {
        this.module = module;
        this.layout = layout;
        this.state = state;
        this.records = records;
        this.spared = spared.stream().map(Places::real).toList();
    }

    /** Empty unless the directory is the module's own. No goal of any other module is cached. */
    public static Optional<BuildDirectory> of(
            Path module, ModuleLayout layout, ModuleState state, ModuleRecords records, List<Path> spared) {
        String name = LocalPaths.relative(module, layout.buildDirectory());
        Path real = Places.real(module);
        return !name.isEmpty()
                        && LocalPaths.isPlain(name)
                        && Places.real(layout.buildDirectory()).equals(FileNames.resolve(real, name))
                ? Optional.of(new BuildDirectory(module, layout, state, records, spared))
                : Optional.empty();
    }

    private Products products() {
        Products products = records.products;
        if (products == null) {
            products = records.readProducts();
            look(products, Products.NOBODY);
            if (products.dependencies.entrySet().removeIf(file -> file.getValue() != Stamps.of(path(file.getKey())))) {
                products.outdate();
            }
        }
        return products;
    }

    private Path path(String name) {
        return FileNames.resolve(module, name);
    }

    private void look(Products known, String writer) {
        Map<String, Long> stamps = new HashMap<>();
        String top = LocalPaths.relative(module, layout.buildDirectory());
        Stamps.walk(Places.real(layout.buildDirectory()), top, (name, path, attributes, stamp) -> {
            boolean counts = !spared.contains(path) && !UNNOTED.matcher(name).matches();
            if (counts) {
                stamps.put(name, stamp);
            }
            return counts;
        });
        if (!hasLooked) {
            known.noteForeignWork(stamps);
            hasLooked = true;
        }
        known.see(stamps, writer);
    }

    /** Whether the build has yet to {@link #clear} the way for the execution. */
    public synchronized boolean awaits(String execution) {
        return !judged.contains(execution);
    }

    /** Whether the module's build is about to start among earlier files. */
    public synchronized boolean needsPlan() {
        return judged.isEmpty() && !products().items.isEmpty();
    }

    /**
     * Deletes the earlier files of the executions that are to come, unless nothing has changed since they ran and no other execution
     * has touched those files. Files of unknown origin stay, and are made to look outdated.
     *
     * @param reaches tells the phases that the build reaches
     * @return whether files of unknown origin have got another time
     */
    public synchronized boolean clear(List<Execution> plan, Predicate<String> reaches) {
        Products known = products();
        // In a directory that this build has filled, nothing is earlier.
        isUsed |= needsPlan();
        List<Execution> coming = plan.stream().filter(one -> judged.add(one.id)).toList();
        // One that does not come, though its phase does and the profiles are the same, has left the pom.
        Set<String> outdated = new HashSet<>();
        known.runs.forEach((id, run) -> {
            if (!judged.contains(id)
                    && reaches.test(run.phase())
                    && run.profiles().equals(state.profiles())) {
                outdated.add(id);
            }
        });
        boolean changed = false;
        for (Execution one : coming) {
            if (!one.keepsFiles) {
                Products.Run run = known.runs.get(one.id);
                changed |= run == null || !run.state().equals(state.digest());
                if (changed || known.entangled.contains(one.id)) {
                    outdated.add(one.id);
                }
            }
        }
        known.entangled.removeAll(outdated);
        List<Path> reports = plan.stream().flatMap(one -> one.reports.stream()).toList();
        List<String> unknown = new ArrayList<>();
        for (String name : outdated.isEmpty() || !isUsed ? List.<String>of() : deepestFirst(known)) {
            Products.Item item = requireNonNull(known.items.get(name));
            if (reports.stream().anyMatch(path(name)::startsWith)) {
                continue;
            }
            if (outdated.contains(item.maker()) && isEarlier(name) && delete(name)) {
                known.items.remove(name);
            } else if (item.stamp() != Products.FOLDER
                    && (outdated.contains(item.maker())
                            || (item.maker().equals(Products.NOBODY) && !isRecorded(name)))) {
                unknown.add(name);
            }
        }
        return dateBack(unknown, known);
    }

    /** A goal that another has forked, as PMD's check does, has no phase. Only its record knows its files. */
    private boolean isRecorded(String name) {
        try {
            return records.has(name, Stat.of(path(name)).stamp());
        } catch (IOException gone) {
            return false;
        }
    }

    private static List<String> deepestFirst(Products known) {
        return known.items.keySet().stream().sorted(Comparator.reverseOrder()).toList();
    }

    /** Another module, or a goal on the command line, may just have put it there. */
    private boolean isEarlier(String name) {
        try {
            Stat stat = Stat.of(path(name));
            return stat.isDirectory() || !layout.isRecent(stat.changed());
        } catch (IOException gone) {
            return false;
        }
    }

    private boolean delete(String name) {
        try {
            Files.delete(path(name));
            return true;
        } catch (IOException heldOrNotEmpty) {
            return false;
        }
    }

    /** Makes them older than all sources, and keeps their order. */
    private boolean dateBack(List<String> names, Products known) {
        // Some file systems round to two seconds.
        long limit = state.oldest() - 2000;
        Map<String, Long> times = new HashMap<>();
        for (String name : names) {
            long time = path(name).toFile().lastModified();
            if (time > limit && isEarlier(name) && Files.isRegularFile(path(name), NOFOLLOW_LINKS)) {
                times.put(name, time);
            }
        }
        long shift =
                times.values().stream().mapToLong(time -> time - limit).max().orElse(0);
        times.forEach((name, time) -> {
            try {
                Modes.setModified(path(name), Math.max(0, time - shift));
                known.items.computeIfPresent(
                        name, (key, item) -> new Products.Item(item.maker(), Products.NOBODY, Stamps.of(path(name))));
            } catch (IOException anotherUsers) {
                // No goal of this build can write it either.
            }
        });
        return !times.isEmpty();
    }

    public synchronized void begin(Execution execution) {
        products().runs.put(execution.id, new Products.Run(execution.phase, state.profiles(), stateOf(execution)));
        running.push(execution.id);
    }

    /** Until it has succeeded, its files are outdated. */
    private String stateOf(Execution execution) {
        Products.Run last = products().runs.get(execution.id);
        return execution.keepsFiles && last != null ? last.state() : "";
    }

    /** {@code dependencies} are those that may change though no module of this build has. */
    public synchronized void end(Execution execution, boolean succeeded, List<Path> dependencies) {
        Products known = products();
        look(known, running.pop());
        // A goal with a rule knows its files, even where they have taken the place of others.
        for (String name : records.of(execution.id).files().keySet()) {
            known.items.computeIfPresent(
                    name,
                    (key, item) -> item.maker().equals(Products.NOBODY)
                                    && item.writer().equals(execution.id)
                            ? new Products.Item(execution.id, execution.id, item.stamp())
                            : item);
        }
        if (succeeded && !execution.keepsFiles) {
            known.runs.put(execution.id, new Products.Run(execution.phase, state.profiles(), state.digest()));
        }
        dependencies.forEach(
                file -> known.dependencies.computeIfAbsent(FileNames.toText(file), key -> Stamps.of(file)));
    }

    /** Writes the notes. Call when the module's build ends or is interrupted, and before a goal that has no phase. */
    public synchronized void save() {
        Products products = records.products;
        if (products != null) {
            if (!running.isEmpty()) {
                look(products, running.element());
                // Their forks may go on writing, which the next build must not take for a run without the cache.
                products.entangled.addAll(running);
            }
            records.writeProducts();
            if (running.isEmpty()) {
                records.products = null;
            }
        }
    }
}
