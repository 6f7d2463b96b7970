package dev.gcscache.goals.observe;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Journal;
import dev.gcscache.agent.Scope;
import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.MethodCode;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The {@link Journal} of one JVM, with the class and the code that each of its numbers stands for. */
public final class RunCode {

    public final Journal journal;

    /** By the number of a class. Its code is null if it cannot be understood. */
    public final List<String> places = new ArrayList<>();

    public final List<@Nullable ClassCode> classes = new ArrayList<>();

    /** By the number of a method. One that another agent has added is null. */
    public final List<@Nullable MethodCode> methods = new ArrayList<>();

    public final List<Integer> owners = new ArrayList<>();

    public RunCode(Journal journal, Reads reads) throws IOException {
        this.journal = journal;
        for (int type = 0; type < journal.types.size(); type++) {
            Path file = FileNames.resolve(Path.of(journal.entries.get(type)), journal.types.get(type) + ".class");
            places.add(reads.placeOf(file));
            classes.add(reads.classes.at(places.get(type)).orElse(null));
        }
        for (String method : journal.methods) {
            int space = method.indexOf(' ');
            int owner = Integer.parseInt(method, 0, space, 10);
            ClassCode code = classes.get(owner);
            owners.add(owner);
            methods.add(code == null ? null : code.methods.get(method.substring(space + 1)));
        }
    }

    /** Whether one of the methods may see the numbers of lines, so that its classes count whole. */
    public boolean asksForStack(BitSet ran) {
        return ran.stream().mapToObj(methods::get).anyMatch(method -> method != null && method.asksForStack);
    }

    /** All that the JVMs of a run have used, in one input for each class. {@code isMeasured} tells the entries whose coverage is taken. */
    public static Set<Input> inputsOf(List<RunCode> jvms, Predicate<String> isMeasured) {
        Set<Input> inputs = new HashSet<>();
        Map<String, Set<String>> parts = new HashMap<>();
        jvms.forEach(jvm -> jvm.addTo(parts, inputs, isMeasured));
        parts.forEach((place, used) -> inputs.add(new Input.Code(place, List.copyOf(used))));
        return inputs;
    }

    private void addTo(Map<String, Set<String>> parts, Set<Input> whole, Predicate<String> isMeasured) {
        BitSet ran = new BitSet();
        BitSet reflected = new BitSet();
        for (Scope scope : journal.scopes) {
            ran.or(scope.ran);
            reflected.or(scope.reflected);
        }
        boolean seesLines = asksForStack(ran);
        for (int type = 0; type < places.size(); type++) {
            Set<String> used =
                    parts.computeIfAbsent(places.get(type), place -> new TreeSet<>(Set.of(Input.Code.SHAPE)));
            if (reflected.get(type)) {
                used.add(Input.Code.MEMBERS);
            }
            if (seesLines || journal.unfollowed.contains(journal.types.get(type))) {
                whole.add(new Input.OnDisk(Input.Aspect.CONTENT, places.get(type)));
            }
        }
        BitSet covered = new BitSet();
        ran.stream().forEach(number -> {
            MethodCode method = methods.get(number);
            int type = owners.get(number);
            if (method != null) {
                requireNonNull(parts.get(places.get(type))).add(method.holder().id);
            }
            covered.set(type);
        });
        // The data of a class's coverage is void for any other bytes, even where each method that ran is the same.
        covered.stream()
                .filter(type -> isMeasured.test(journal.entries.get(type)) || isInstrumented(classes.get(type)))
                .forEach(type -> whole.add(new Input.OnDisk(Input.Aspect.CONTENT, places.get(type))));
    }

    private static boolean isInstrumented(@Nullable ClassCode code) {
        return code != null && code.methods.keySet().stream().anyMatch(method -> method.startsWith("$jacocoInit"));
    }
}
