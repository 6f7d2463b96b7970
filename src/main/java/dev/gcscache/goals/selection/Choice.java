package dev.gcscache.goals.selection;

import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Format;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/** The stored groups of test classes that still hold, and for each other class why it has to run. */
final class Choice implements Closeable {

    static final String NEW = "it is new";

    final List<Reuse> reused = new ArrayList<>();

    /** By the name of each class that is not reused. Each completes "because". */
    final SortedMap<String, String> causes = new TreeMap<>();

    /** The ids of the batches that have given nothing. */
    final Set<String> useless = new HashSet<>();

    /** By the name of a class, the group of its latest run, whether that still holds or not. */
    final Map<String, Reuse> latest = new HashMap<>();

    /** The classes whose own code has changed since then, so that they may share other things now. */
    final Set<String> edited = new HashSet<>();

    private final List<BatchStore.Found> fetched = new ArrayList<>();
    private final TestClasses classes;
    private final Set<String> covered = new HashSet<>();
    private List<Group.TestClass> skipped = List.of();

    /** A group, and where it came from. */
    record Reuse(Group group, Batch batch, BatchStore.Found source) {

        Recorded recorded() {
            return new Recorded(group, batch);
        }
    }

    Choice(TestClasses classes) {
        this.classes = classes;
    }

    /** Where the batches cannot be read, it says so and reuses none. */
    static Choice of(TestClasses classes, BatchStore store, CarriedCoverage coverage, Consumer<Outcome> events) {
        Choice choice = new Choice(classes);
        try {
            choice.make(store, coverage);
            return choice;
        } catch (IOException | DamagedException e) {
            events.accept(new Outcome.Trouble("cannot use its stored test classes: " + CacheException.reason(e) + "."));
            choice.close();
            return new Choice(classes);
        }
    }

    private void make(BatchStore store, CarriedCoverage coverage) throws IOException {
        for (Iterator<BatchStore.Found> batches = store.fetch();
                !covered.containsAll(classes.names()) && batches.hasNext(); ) {
            BatchStore.Found found = batches.next();
            fetched.add(found);
            take(Batch.of(found.files().read(store.listName())), found, store, coverage);
        }
        if (!classes.areIndependent()) {
            dropStrangers();
        }
        fetched.forEach(found -> useless.add(found.id()));
        reused.forEach(reuse -> useless.remove(reuse.source.id()));
        classes.names().forEach(name -> causes.putIfAbsent(name, NEW));
        causes.keySet().retainAll(classes.names());
        causes.keySet().removeAll(covered);
        skipped = reused.stream()
                .filter(reuse -> reuse.group.hasTests())
                .flatMap(reuse -> reuse.group.classes().stream())
                .toList();
    }

    private void take(Batch batch, BatchStore.Found source, BatchStore store, CarriedCoverage coverage)
            throws IOException {
        batch.groups()
                .forEach(group ->
                        group.names().forEach(name -> latest.putIfAbsent(name, new Reuse(group, batch, source))));
        List<Group> wanted = batch.groups().stream()
                .filter(group -> group.names().noneMatch(covered::contains))
                .toList();
        if (wanted.isEmpty()) {
            return;
        }
        Changes changes = new Changes(batch, store.now(batch.inputs().texts), coverage.lost(batch.probes()));
        for (Group group : wanted) {
            group.names()
                    .filter(name -> !causes.containsKey(name) && changes.isEdited(name))
                    .forEach(edited::add);
            String cause = !group.obstacle().isEmpty()
                    ? group.obstacle()
                    : !group.names().allMatch(classes.names()::contains)
                            ? "a class is gone with which it shared " + group.bond()
                            : changes.of(group)
                                    .orElse(
                                            source.files().holds(group.files())
                                                    ? ""
                                                    : "its stored reports are not whole");
            if (cause.isEmpty()) {
                reused.add(new Reuse(group, batch, source));
                group.names().forEach(covered::add);
            } else {
                group.names()
                        .forEach(name -> causes.putIfAbsent(
                                name,
                                group.classes().size() == 1
                                        ? cause
                                        : cause + ", and it shares " + group.bond() + " with other classes"));
            }
        }
    }

    /** Groups of two batches never ran together, so neither knows what the other leaves. */
    private void dropStrangers() {
        Set<Reuse> dropped = Collections.newSetFromMap(new IdentityHashMap<>());
        Recorded.sharers(reused, Reuse::recorded).forEach((state, all) -> {
            if (!areOfOneBatch(all)) {
                dropped.addAll(all);
                all.stream().flatMap(reuse -> reuse.group.names()).forEach(name -> {
                    covered.remove(name);
                    causes.put(name, "it shares " + Sharing.shown(state) + " with a class that ran apart from it");
                });
            }
        });
        reused.removeIf(dropped::contains);
    }

    /** Two stores may have different batches under one id. */
    private static boolean areOfOneBatch(List<Reuse> some) {
        return some.stream().map(reuse -> reuse.source.files()).distinct().count() == 1;
    }

    /** The classes with tests that need not run. */
    List<Group.TestClass> skipped() {
        return skipped;
    }

    /** The pattern that keeps Surefire from all that is reused. */
    String exclusion() {
        return Exclusion.of(classes.names(), covered);
    }

    /** Whether it reuses all classes, and those are all that ran in one batch. */
    boolean isOneWholeRun() {
        return causes.isEmpty()
                && !reused.isEmpty()
                && areOfOneBatch(reused)
                && reused.get(0).batch.groups().size() == reused.size();
    }

    boolean reuses(String name) {
        return covered.contains(name);
    }

    /** What all reused groups of each batch have. */
    IdentityHashMap<Batch, BitSet> byBatch(Function<Group, BitSet> part) {
        IdentityHashMap<Batch, BitSet> all = new IdentityHashMap<>();
        reused.forEach(
                reuse -> all.computeIfAbsent(reuse.batch, batch -> new BitSet()).or(part.apply(reuse.group)));
        return all;
    }

    /** What the report says of each class that has been skipped, or has run. */
    Map<String, String> fates(Collection<String> ran) {
        Map<String, String> fates = new TreeMap<>();
        reused.stream()
                .filter(reuse -> reuse.group.hasTests())
                .forEach(reuse -> reuse.group
                        .names()
                        .forEach(name -> fates.put(name, Outcome.Classes.reused(reuse.source.job()))));
        ran.forEach(name -> fates.put(name, "ran, because " + causes.getOrDefault(name, NEW)));
        return fates;
    }

    /** Why classes run, the commonest cause first. */
    String because(Collection<String> ran) {
        Map<String, Long> counts = ran.stream()
                .map(name -> causes.getOrDefault(name, NEW)
                        .replaceFirst(", and it shares .*", "")
                        .replaceFirst("^it ", Matcher.quoteReplacement(name.replaceFirst(".*\\.", "") + " ")))
                .collect(Collectors.groupingBy(cause -> cause, TreeMap::new, Collectors.counting()));
        return Format.some(counts.keySet().stream()
                .sorted(Comparator.comparing(cause -> -counts.getOrDefault(cause, 0L)))
                .toList());
    }

    @Override
    public void close() {
        fetched.forEach(found -> found.files().close());
    }
}
