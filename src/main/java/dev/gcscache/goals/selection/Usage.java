package dev.gcscache.goals.selection;

import dev.gcscache.agent.Scope;
import dev.gcscache.goals.observe.RunCode;
import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.MethodCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a test class leans on in its JVM: what it did itself, and what the initialisers of the classes that it uses did, whenever
 * they ran. The numbers are those of the JVM's journal.
 *
 * @param types the classes whose shape matters
 * @param subjects the files and settings that were touched
 */
record Usage(BitSet methods, BitSet types, BitSet subjects, BitSet wrote, BitSet covered, Set<String> leaves) {

    static Usage none() {
        return new Usage(new BitSet(), new BitSet(), new BitSet(), new BitSet(), new BitSet(), new HashSet<>());
    }

    void add(Usage other) {
        methods.or(other.methods);
        types.or(other.types);
        subjects.or(other.subjects);
        wrote.or(other.wrote);
        covered.or(other.covered);
        leaves.addAll(other.leaves);
    }

    /** Follows the references between the classes of one JVM. */
    static final class Finder {

        /** A library keeps what reflection has told it, so a class that was ever asked counts as asked by all who use it. */
        final BitSet reflected = new BitSet();

        private final RunCode code;
        private final Map<String, Integer> numbers = new HashMap<>();
        private final Map<Integer, List<Scope>> initialisers = new HashMap<>();
        private final Map<Integer, int[]> namedByMethod = new HashMap<>();
        private final Map<Integer, int[]> namedByType = new HashMap<>();

        Finder(RunCode code) {
            this.code = code;
            code.journal.types.forEach(type -> numbers.put(type, numbers.size()));
            for (Scope scope : code.journal.scopes) {
                reflected.or(scope.reflected);
                if (scope.isInitialiser) {
                    initialisers
                            .computeIfAbsent(numbers.get(scope.name), type -> new ArrayList<>(1))
                            .add(scope);
                }
            }
        }

        /** Null for a class that is not the project's, or was not loaded. */
        @Nullable
        Integer numberOf(String type) {
            return numbers.get(type);
        }

        /** Discovery loads every test class, so outside them only what ran counts. */
        Usage of(Scope scope) {
            Usage usage = none();
            Deque<Integer> found = new ArrayDeque<>();
            add(scope, usage, found);
            Optional.ofNullable(numbers.get(scope.name.replace('.', '/'))).ifPresent(found::add);
            while (!found.isEmpty()) {
                int type = found.pop();
                if (!usage.types.get(type)) {
                    usage.types.set(type);
                    addNew(namedByType.computeIfAbsent(type, this::namedBy), usage, found);
                    initialisers.getOrDefault(type, List.of()).forEach(initialiser -> add(initialiser, usage, found));
                }
            }
            return usage;
        }

        private void add(Scope scope, Usage usage, Deque<Integer> found) {
            scope.ran.stream()
                    .filter(method -> !usage.methods.get(method))
                    .forEach(method -> addNew(namedByMethod.computeIfAbsent(method, this::namedIn), usage, found));
            if (!scope.name.isEmpty()) {
                addNew(scope.used.stream().toArray(), usage, found);
                addNew(scope.reflected.stream().toArray(), usage, found);
            }
            usage.add(new Usage(scope.ran, new BitSet(), scope.touched, scope.wrote, scope.covered, scope.leaves));
        }

        private static void addNew(int[] types, Usage usage, Deque<Integer> found) {
            for (int type : types) {
                if (!usage.types.get(type)) {
                    found.add(type);
                }
            }
        }

        private int[] namedIn(int number) {
            MethodCode method = code.methods.get(number);
            Stream<String> texts = method == null ? Stream.empty() : method.texts().stream();
            return IntStream.concat(IntStream.of(code.owners.get(number)), numbersOf(texts.map(Finder::asType)))
                    .toArray();
        }

        /** A text may name an array, or a class for {@code Class.forName}. */
        private static String asType(String text) {
            return text.startsWith("[") && text.endsWith(";")
                    ? text.substring(text.indexOf('L') + 1, text.length() - 1)
                    : text.replace('.', '/');
        }

        private int[] namedBy(int type) {
            ClassCode declared = code.classes.get(type);
            return declared == null
                    ? new int[0]
                    : IntStream.concat(
                                    numbersOf(declared.supertypes.stream()),
                                    numbersOf(declared.declaredTypes().stream())
                                            .filter(named -> reflected.get(type) || isAnnotation(named)))
                            .toArray();
        }

        private boolean isAnnotation(int type) {
            ClassCode declared = code.classes.get(type);
            return declared != null && declared.isAnnotation();
        }

        private IntStream numbersOf(Stream<String> types) {
            return types.map(numbers::get).filter(Objects::nonNull).mapToInt(number -> number);
        }
    }
}
