package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.agent.Journal;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.observe.RunCode;
import dev.gcscache.inputs.MethodCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** Finds which test classes of a run share something. */
final class Sharing {

    final Table states = new Table();
    final List<Fork> forks = new ArrayList<>();

    /** Why the classes are one unit. Each completes "because". */
    final Set<String> objections = new LinkedHashSet<>();

    private final Map<String, String> leaders = new HashMap<>();
    private final Map<String, String> bonds = new HashMap<>();

    /** Test classes that go together, and the first thing that they were found to share. */
    record Party(List<Turn> turns, String bond) {

        BitSet all(Function<Turn, BitSet> part) {
            BitSet all = new BitSet();
            turns.forEach(turn -> all.or(part.apply(turn)));
            return all;
        }
    }

    Sharing(Observation seen, Reads reads, boolean sharesJvms) throws IOException {
        for (Journal journal : seen.journals) {
            forks.add(new Fork(new RunCode(journal, reads), states, sharesJvms));
            objections.addAll(journal.objections);
            journal.unfollowed.stream()
                    .limit(1)
                    .forEach(
                            type -> objections.add("the agent cannot follow the methods of " + type.replace('/', '.')));
        }
        addFiles(seen, reads);
        List<Turn> turns = turns();
        BitSet left = new BitSet();
        turns.forEach(turn -> left.or(turn.leaves()));
        left.stream().forEach(state -> {
            if (turns.stream().anyMatch(turn -> turn.touches().get(state))) {
                join(
                        turns.stream()
                                .filter(turn -> turn.touches().get(state)
                                        || turn.leaves().get(state))
                                .toList(),
                        states.texts.get(state));
            }
        });
        forks.forEach(this::joinMakers);
    }

    List<Turn> turns() {
        return forks.stream().flatMap(fork -> fork.turns.stream()).toList();
    }

    /** Each absent or new path is a state. A log is none, since whichever class comes first opens it. */
    private void addFiles(Observation seen, Reads reads) {
        Map<Path, Set<String>> users = new HashMap<>();
        for (Turn turn : turns()) {
            paths(turn, turn.usage().subjects()).forEach(path -> {
                if (seen.on(path).contains(Event.LISTED)) {
                    turn.touches().set(listOf(path, reads));
                }
                if (seen.wasAbsent(path)) {
                    users.computeIfAbsent(path, key -> new HashSet<>(2)).add(turn.name());
                    // Of a new folder, only the topmost is noted.
                    Stream.iterate(path, Objects::nonNull, Path::getParent)
                            .forEach(part -> turn.touches().set(file(part, reads)));
                }
            });
        }
        for (Turn turn : turns()) {
            paths(turn, turn.usage().wrote()).filter(seen::wasAbsent).forEach(path -> {
                if (Files.exists(path) || users.getOrDefault(path, Set.of()).size() > 1) {
                    turn.leaves().set(file(path, reads));
                    turn.leaves().set(listOf(requireNonNull(path.getParent()), reads));
                }
            });
        }
    }

    static Stream<Path> paths(Turn turn, BitSet subjects) {
        return subjects.stream()
                .mapToObj(turn.fork().code.journal.subjects::get)
                .filter(subject -> !subject.endsWith(".log"))
                .flatMap(subject -> Observation.pathOf(subject).stream());
    }

    private int file(Path path, Reads reads) {
        return states.number("the file " + reads.placeOf(path));
    }

    private int listOf(Path folder, Reads reads) {
        return states.number("the folder " + reads.placeOf(folder));
    }

    /** Whoever calls an object that it has not made has it from an earlier class, though a library may have kept it. */
    private void joinMakers(Fork fork) {
        BitSet constructors = methods(fork, method -> method.name.equals("<init>"));
        BitSet ofObjects = methods(fork, method -> (method.access & Opcodes.ACC_STATIC) == 0);
        IdentityHashMap<Turn, BitSet> made = new IdentityHashMap<>();
        fork.turns.forEach(turn -> made.put(turn, owners(fork, turn.usage().methods(), constructors)));
        Map<String, BitSet> madeByParty = new HashMap<>();
        made.forEach((turn, types) -> madeByParty
                .computeIfAbsent(leaderOf(turn.name()), leader -> owners(fork, fork.outside.methods(), constructors))
                .or(types));
        List<String> parties =
                fork.turns.stream().map(turn -> leaderOf(turn.name())).toList();
        for (int at = 0; at < fork.turns.size(); at++) {
            BitSet borrowed = owners(fork, fork.turns.get(at).usage().methods(), ofObjects);
            borrowed.andNot(requireNonNull(madeByParty.get(parties.get(at))));
            for (int type : borrowed.stream().toArray()) {
                Stream<Turn> makers = fork.turns.stream()
                        .limit(at)
                        .filter(turn -> requireNonNull(made.get(turn)).get(type));
                join(
                        Stream.concat(makers, Stream.of(fork.turns.get(at))).toList(),
                        "an object of " + fork.code.journal.types.get(type).replace('/', '.'));
            }
        }
    }

    private static BitSet methods(Fork fork, Predicate<MethodCode> wanted) {
        BitSet found = new BitSet();
        for (int number = 0; number < fork.code.methods.size(); number++) {
            MethodCode method = fork.code.methods.get(number);
            found.set(number, method != null && wanted.test(method));
        }
        return found;
    }

    private static BitSet owners(Fork fork, BitSet ran, BitSet wanted) {
        BitSet types = new BitSet();
        ran.stream().filter(wanted::get).forEach(method -> types.set(fork.code.owners.get(method)));
        return types;
    }

    private void join(List<Turn> turns, String bond) {
        String first = leaderOf(turns.get(0).name());
        for (Turn turn : turns) {
            String other = leaderOf(turn.name());
            if (!other.equals(first)) {
                leaders.put(other, first);
                bonds.putIfAbsent(first, bonds.getOrDefault(other, shown(bond)));
            }
        }
    }

    /** What follows a line break only tells states apart. */
    static String shown(String state) {
        return state.lines().findFirst().orElse("");
    }

    private String leaderOf(String name) {
        String leader = name;
        while (leaders.containsKey(leader)) {
            leader = leaders.get(leader);
        }
        return leader;
    }

    List<Party> parties() {
        Map<String, List<Turn>> byLeader = new LinkedHashMap<>();
        turns().forEach(turn -> byLeader.computeIfAbsent(leaderOf(turn.name()), leader -> new ArrayList<>())
                .add(turn));
        return byLeader.entrySet().stream()
                .map(party -> new Party(party.getValue(), bonds.getOrDefault(party.getKey(), "")))
                .toList();
    }
}
