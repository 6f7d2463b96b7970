package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Scope;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.OwnClasses;
import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.MethodCode;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells the inputs of each test class of a run from those of the whole run. */
final class Needs {

    /** By the written form of each input. */
    final Table table = new Table();

    final Set<Input> inputs = new HashSet<>();
    final BitSet common = new BitSet();

    private final IdentityHashMap<Turn, BitSet> byTurn = new IdentityHashMap<>();
    private final OwnClasses classes;

    /** {@code seen} has what the run read besides code, each with the paths or the name under which it was asked for. */
    Needs(List<Fork> forks, Map<Input, Set<Object>> seen, OwnClasses classes) {
        this.classes = classes;
        Set<Object> subjects = forks.stream()
                .flatMap(fork -> fork.code.journal.subjects.stream())
                .map(Needs::subjectOf)
                .collect(Collectors.toSet());
        Set<String> loaded =
                forks.stream().flatMap(fork -> fork.code.places.stream()).collect(Collectors.toSet());
        Map<Object, BitSet> bySubject = new HashMap<>();
        seen.forEach((input, sources) -> {
            // A class's shape says that it is there, to those who use it.
            if (input instanceof Input.OnDisk file
                    && file.aspect() == Input.Aspect.PRESENCE
                    && loaded.contains(file.place())) {
                return;
            }
            int number = number(input);
            common.set(number, sources.isEmpty() || !subjects.containsAll(sources));
            sources.forEach(source ->
                    bySubject.computeIfAbsent(source, key -> new BitSet()).set(number));
        });
        forks.forEach(fork -> new OfFork(fork, bySubject).add());
    }

    private static Object subjectOf(String text) {
        return Observation.pathOf(text).<Object>map(path -> path).orElse(text);
    }

    private int number(Input input) {
        inputs.add(input);
        return table.number(input.written(true));
    }

    BitSet of(Turn turn) {
        return requireNonNull(byTurn.get(turn));
    }

    /** What decides which tests a class has: the members of its family, and those of all that could give it one. */
    BitSet ofFamily(Collection<String> family) throws IOException {
        BitSet needs = new BitSet();
        Set<String> met = new HashSet<>(family);
        for (Deque<String> found = new ArrayDeque<>(family); !found.isEmpty(); ) {
            String place = classes.placeOf(found.pop()).orElse(null);
            if (place != null) {
                needs.set(number(new Input.Code(place, List.of(Input.Code.SHAPE))));
                needs.set(number(new Input.Code(place, List.of(Input.Code.MEMBERS))));
                ClassCode code = classes.at(place).orElseThrow();
                for (String type : code.declaredTypes()) {
                    if ((code.supertypes.contains(type) || isAnnotation(type)) && met.add(type)) {
                        found.add(type);
                    }
                }
            }
        }
        return needs;
    }

    private boolean isAnnotation(String type) throws IOException {
        String place = type.matches("[\\p{L}\\w$/]+") ? classes.placeOf(type).orElse(null) : null;
        return place != null && classes.at(place).orElseThrow().isAnnotation();
    }

    private final class OfFork {

        private final Fork fork;
        private final List<BitSet> ofSubjects;
        private final Map<Integer, Integer> ofMethods = new HashMap<>();
        private final Map<Integer, BitSet> ofTypes = new HashMap<>();

        OfFork(Fork fork, Map<Object, BitSet> bySubject) {
            this.fork = fork;
            this.ofSubjects = fork.code.journal.subjects.stream()
                    .map(text -> bySubject.getOrDefault(subjectOf(text), new BitSet()))
                    .toList();
        }

        /** What a library may have kept counts for each later class too. */
        void add() {
            common.or(of(fork.outside));
            common.or(kept(fork.code.journal.scopes.get(0)));
            BitSet kept = new BitSet();
            for (Turn turn : fork.turns) {
                BitSet needs = of(turn.usage());
                kept.or(turn.scope().feeds ? needs : new BitSet());
                kept.or(kept(turn.scope()));
                needs.or(kept);
                byTurn.put(turn, needs);
            }
        }

        private BitSet kept(Scope scope) {
            BitSet needs = new BitSet();
            scope.kept.stream().forEach(subject -> needs.or(ofSubjects.get(subject)));
            // What a scan picks is then reflected on.
            scope.scanned.stream().forEach(type -> needs.set(part(type, Input.Code.SHAPE)));
            return needs;
        }

        private BitSet of(Usage usage) {
            BitSet needs = new BitSet();
            usage.subjects().stream().forEach(subject -> needs.or(ofSubjects.get(subject)));
            usage.types().stream().forEach(type -> needs.or(ofTypes.computeIfAbsent(type, this::ofType)));
            usage.methods().stream().forEach(number -> {
                MethodCode method = fork.code.methods.get(number);
                if (method != null) {
                    needs.set(ofMethods.computeIfAbsent(
                            number, key -> part(fork.code.owners.get(key), method.holder().id)));
                }
            });
            if (fork.code.asksForStack(usage.methods())) {
                usage.types().stream()
                        .forEach(type ->
                                needs.set(number(new Input.OnDisk(Input.Aspect.CONTENT, fork.code.places.get(type)))));
            }
            return needs;
        }

        private BitSet ofType(int type) {
            BitSet needs = new BitSet();
            needs.set(part(type, Input.Code.SHAPE));
            if (fork.finder.reflected.get(type)) {
                needs.set(part(type, Input.Code.MEMBERS));
            }
            return needs;
        }

        private int part(int type, String part) {
            return number(new Input.Code(fork.code.places.get(type), List.of(part)));
        }
    }
}
