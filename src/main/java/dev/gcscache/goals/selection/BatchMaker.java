package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.OwnClasses;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.tests.Coverage;
import dev.gcscache.goals.tests.TestReports;
import dev.gcscache.goals.tests.TestRun;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the {@link Batch} of the classes that have run. */
final class BatchMaker {

    /** Logs, Surefire's notes on a fork, and our own files belong to no class, and nobody misses them. */
    private static final Pattern OF_RUN =
            Pattern.compile("(.*/)?(\\.coverage-.*|\\.failsafe-.*|.*\\.(log|dumpstream)|.*-jvmRun\\d.*)");

    private static final Pattern REPORT = Pattern.compile("(?:TEST-)?([^$-]+)(?:[$-].*)?\\.(?:xml|txt)");

    private final RuleItems items;
    private final OutputAreas areas;
    private final TestClasses tests;
    private final Sharing sharing;
    private final TestRun.Reading reading;
    private final Map<String, SortedSet<String>> files = new HashMap<>();
    private final ProbeTable probes = new ProbeTable();

    BatchMaker(RuleItems items, OutputAreas areas, TestClasses tests, Sharing sharing, TestRun.Reading reading) {
        this.items = items;
        this.areas = areas;
        this.tests = tests;
        this.sharing = sharing;
        this.reading = reading;
    }

    /** Gives each file to the classes that made it. Returns one that belongs to none, and that a part of them would not make whole. */
    Optional<String> divide(Collection<String> made) {
        Map<String, Set<String>> writers = new HashMap<>();
        for (Turn turn : sharing.turns()) {
            files.put(turn.name(), new TreeSet<>());
            Sharing.paths(turn, turn.usage().wrote())
                    .filter(reading.seen()::wasAbsent)
                    .forEach(path -> writers.computeIfAbsent(
                                    LocalPaths.relative(areas.module(), path), name -> new HashSet<>())
                            .add(turn.name()));
        }
        List<String> ownerless = new ArrayList<>();
        for (String name : made) {
            Matcher report =
                    REPORT.matcher(name.substring(name.lastIndexOf('/') + 1).replace(TestIds.PREFIX, ""));
            boolean isNamed = areas.has(Role.OUTPUTS, name) || name.contains(TestIds.PREFIX);
            Set<String> owners = new HashSet<>();
            if (isNamed && report.matches() && files.containsKey(report.group(1))) {
                owners.add(report.group(1));
            } else {
                for (String part = name; part.contains("/"); part = part.substring(0, part.lastIndexOf('/'))) {
                    owners.addAll(writers.getOrDefault(part, Set.of()));
                }
            }
            owners.forEach(owner -> requireNonNull(files.get(owner)).add(name));
            if (owners.isEmpty() && !OF_RUN.matcher(name).matches() && !isOfPlugin(areas.path(name))) {
                ownerless.add(name);
            }
        }
        // What a program writes is not seen, and the class that starts it runs each time.
        boolean hasProgram = reading.obstacles().stream().anyMatch(one -> one.kind() == Obstacle.Kind.PROGRAM);
        return ownerless.stream()
                .filter(name -> !hasProgram || areas.has(Role.OUTPUTS, name))
                .findFirst();
    }

    private boolean isOfPlugin(Path file) {
        return Files.isDirectory(file)
                || FailsafeCounts.fileOf(items).filter(file::equals).isPresent()
                || Coverage.of(items)
                        .filter(coverage -> coverage.file().equals(file))
                        .isPresent();
    }

    /**
     * Call after {@link #divide}.
     *
     * @param taints why some classes cannot be stored
     * @param idle the classes that Surefire has passed over
     */
    Batch make(Map<String, String> taints, Set<String> idle, BatchStore store, ProbeLayout.Reader jacoco)
            throws IOException {
        Needs needs = new Needs(sharing.forks, reading.sources(), reading.reads().classes);
        List<Group> groups = new ArrayList<>();
        for (Sharing.Party party : sharing.parties()) {
            groups.add(group(party, taints, needs, jacoco));
        }
        for (String name : idle) {
            List<Group.TestClass> one = List.of(new Group.TestClass(name, 0, 0, 0));
            groups.add(new Group(
                    one,
                    "",
                    "",
                    needs.ofFamily(tests.familyOf(name)),
                    new BitSet(),
                    new BitSet(),
                    List.of(),
                    new BitSet()));
        }
        Map<String, String> hashes = store.shorten(reading.reads().hash(needs.inputs));
        // A prefix brings the settings below it.
        int known = needs.table.texts.size();
        hashes.keySet().forEach(needs.table::number);
        needs.common.set(known, needs.table.texts.size());
        groups.forEach(group -> group.reads().andNot(needs.common));
        return new Batch(
                needs.table,
                needs.table.texts.stream()
                        .map(input -> hashes.getOrDefault(input, ""))
                        .toList(),
                needs.common,
                sharing.states,
                probes,
                groups);
    }

    private Group group(Sharing.Party party, Map<String, String> taints, Needs needs, ProbeLayout.Reader jacoco)
            throws IOException {
        Map<String, Long> millis = new TreeMap<>();
        List<String> obstacles = new ArrayList<>();
        BitSet covered = new BitSet();
        for (Turn turn : party.turns()) {
            millis.merge(turn.name(), turn.scope().millis, Long::sum);
            String name = turn.name().replaceFirst(".*\\.", "");
            if (turn.scope().failed) {
                obstacles.add(0, name + Group.FAILED);
            }
            Optional.ofNullable(taints.get(turn.name()))
                    .map(taint -> party.bond().isEmpty() ? taint : taint.replaceFirst("^it ", name + " "))
                    .ifPresent(obstacles::add);
            addCoverage(turn, covered, jacoco);
        }
        List<Group.TestClass> classes = new ArrayList<>();
        SortedSet<String> own = new TreeSet<>();
        BitSet reads = party.all(needs::of);
        for (Map.Entry<String, Long> type : millis.entrySet()) {
            SortedSet<String> names = requireNonNull(files.get(type.getKey()));
            TestReports reports = TestReports.read(areas, names, Set.of());
            reports.obstacles.forEach(obstacle -> obstacles.add(obstacle.words()));
            classes.add(new Group.TestClass(type.getKey(), type.getValue(), reports.run, reports.skipped));
            own.addAll(names);
            reads.or(needs.ofFamily(tests.familyOf(type.getKey())));
        }
        boolean isStored = obstacles.isEmpty();
        return new Group(
                classes,
                party.bond(),
                isStored ? "" : obstacles.get(0),
                isStored ? reads : new BitSet(),
                party.all(Turn::touches),
                party.all(Turn::leaves),
                isStored ? List.copyOf(own) : List.of(),
                isStored ? covered : new BitSet());
    }

    /** What ran outside all classes is in each one's share, since any of them may be the only one left. */
    private void addCoverage(Turn turn, BitSet covered, ProbeLayout.Reader jacoco) throws IOException {
        BitSet inFork = (BitSet) turn.usage().covered().clone();
        inFork.or(turn.fork().outside.covered());
        for (Fork.Probes type :
                inFork.isEmpty() ? List.<Fork.Probes>of() : turn.fork().probes()) {
            int next = inFork.nextSetBit(type.first());
            if (next >= 0 && next < type.first() + type.count()) {
                int first = rowOf(type, jacoco).first();
                inFork.get(type.first(), type.first() + type.count()).stream()
                        .forEach(probe -> covered.set(first + probe));
            }
        }
    }

    private ProbeTable.Row rowOf(Fork.Probes type, ProbeLayout.Reader jacoco) throws IOException {
        OwnClasses classes = reading.reads().classes;
        ProbeTable.Row row = probes.rows.get(type.place());
        if (row == null) {
            row = probes.add(
                    type.place(),
                    jacoco.of(
                            classes.bytesAt(type.place()).orElseThrow(),
                            classes.at(type.place()).orElseThrow()));
        }
        if (row.layout().count() != type.count()) {
            throw new ProbeLayout.Unknown("JaCoCo has other probes in " + type.place() + " than its file would get");
        }
        return row;
    }
}
