package dev.gcscache.goals.selection;

import dev.gcscache.agent.Journal;
import dev.gcscache.agent.Scope;
import dev.gcscache.goals.observe.RunCode;
import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.MethodCode;
import java.io.File;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One JVM of a run: the turns of its test classes, with the states that each touches and leaves. */
final class Fork {

    private static final String FIELD = "the field ";

    private static final String ALL_PROPERTIES = "the list of properties";

    /** Starts the state of a library's class, which can only be guessed at. */
    static final String GUESSED = "the state of ";

    /** A library's static method with such a name is taken to change something that stays. */
    private static final Pattern SETTER = Pattern.compile(
            "(?!java/(lang|util/[^/]*\\.|nio|time)|org/(mockito|junit|assertj|hamcrest|spockframework|codehaus/groovy)/|kotlin/|org/apache/commons/(lang|io|collections)|com/google/common/).*"
                    + "\\.(set|add|register|install|init|configure|enable|disable|insert|put|remove|reset|use)([A-Z].*)?");

    private static final Pattern DATABASE =
            Pattern.compile("(java/sql/DriverManager|javax/sql/DataSource)\\.getConnection");

    final RunCode code;
    final Usage.Finder finder;
    final Usage outside;
    final List<Turn> turns = new ArrayList<>();

    private final List<Probes> probes = new ArrayList<>();
    private final Table states;
    private final Map<Integer, BitSet> touchedByMethod = new HashMap<>();
    private final Map<Integer, BitSet> leftByMethod = new HashMap<>();

    /** Without {@code isShared}, each test class has a JVM to itself. */
    Fork(RunCode code, Table states, boolean isShared) {
        this.code = code;
        this.states = states;
        this.finder = new Usage.Finder(code);
        for (String text : code.journal.probes) {
            String[] words = text.split(" ", 3);
            Optional.ofNullable(finder.numberOf(words[2]))
                    .ifPresent(type -> probes.add(
                            new Probes(code.places.get(type), Integer.parseInt(words[0]), Integer.parseInt(words[1]))));
        }
        List<Scope> scopes = code.journal.scopes;
        this.outside = finder.of(scopes.get(0));
        for (Scope scope : scopes.subList(1, scopes.size())) {
            if (!scope.isInitialiser) {
                turns.add(new Turn(this, scope, finder.of(scope), new BitSet(), new BitSet()));
            }
        }
        if (isShared) {
            BitSet kept = new BitSet();
            for (Turn turn : turns) {
                // A library that has asked for a property answers later classes from what it was then.
                addProperties(turn.scope().kept, kept);
                turn.touches().or(kept);
                addStates(turn);
            }
            addEarlyChanges();
            for (int at = 0; at < turns.size(); at++) {
                addChanges(turns.get(at).scope(), at + 1, 1);
            }
            addChanges(scopes.get(0), turns.size(), 0);
        }
    }

    /** Where the probes of JaCoCo for one class lie among those of this JVM. */
    record Probes(String place, int first, int count) {}

    List<Probes> probes() {
        return probes;
    }

    private void addStates(Turn turn) {
        Usage usage = turn.usage();
        Journal.DEFAULTS.forEach(state -> turn.touches().set(states.number(state)));
        for (String state : usage.leaves()) {
            turn.leaves().set(states.number(state));
            turn.touches().set(states.number(state));
            if (state.startsWith(Journal.PROPERTY)) {
                turn.leaves().set(states.number(ALL_PROPERTIES));
            }
        }
        addProperties(usage.subjects(), turn.touches());
        usage.methods().stream().forEach(method -> {
            turn.touches().or(touchedByMethod.computeIfAbsent(method, this::touchedBy));
            turn.leaves().or(leftByMethod.computeIfAbsent(method, this::leftBy));
        });
        // Reflection reaches each field without naming it.
        usage.types().stream()
                .filter(finder.reflected::get)
                .forEach(type -> fieldsOf(code.journal.types.get(type)).forEach(turn.touches()::set));
    }

    private void addProperties(BitSet subjects, BitSet touched) {
        subjects.stream()
                .mapToObj(code.journal.subjects::get)
                .filter(subject -> !subject.contains(File.separator))
                .forEach(name -> touched.set(states.number(name.isEmpty() ? ALL_PROPERTIES : Journal.PROPERTY + name)));
    }

    /** JUnit may initialise a class before the first one begins. What other code has changed by then is the same for all. */
    private void addEarlyChanges() {
        BitSet changed = new BitSet();
        code.journal.scopes.get(0).leaves.forEach(name -> changed.set(field(name)));
        outside.methods().stream().forEach(method -> changed.andNot(touchedBy(method)));
        turns.forEach(turn -> changed.stream().filter(turn.touches()::get).forEach(turn.leaves()::set));
    }

    private IntStream fieldsOf(String type) {
        ClassCode declared = classOf(type);
        return declared == null
                ? IntStream.empty()
                : declared.staticFields.stream().mapToInt(name -> field(type + "." + name));
    }

    private @Nullable ClassCode classOf(String type) {
        Integer number = finder.numberOf(type);
        return number == null ? null : code.classes.get(number);
    }

    private int field(String name) {
        return states.number(FIELD + name.replace('/', '.'));
    }

    private BitSet touchedBy(int number) {
        BitSet touched = new BitSet();
        MethodCode method = code.methods.get(number);
        if (method != null) {
            Stream.of(method.readFields, method.writtenFields)
                    .flatMap(Set::stream)
                    .forEach(name -> addField(ownerOf(name), name.substring(name.indexOf('.')), touched));
            Stream.of(method.readFields, method.writtenFields, method.calls)
                    .flatMap(Set::stream)
                    .filter(name -> finder.numberOf(ownerOf(name)) == null)
                    .forEach(name -> touched.set(ofLibrary(name)));
        }
        return touched;
    }

    /** Code may name a field by a class that inherits it. */
    private void addField(String type, String name, BitSet touched) {
        ClassCode declared = classOf(type);
        if (declared != null && declared.staticFields.contains(name.substring(1))) {
            touched.set(field(type + name));
        } else if (declared != null) {
            declared.supertypes.forEach(parent -> addField(parent, name, touched));
        }
    }

    private BitSet leftBy(int number) {
        BitSet left = new BitSet();
        MethodCode method = code.methods.get(number);
        if (method != null) {
            Stream.concat(
                            method.writtenFields.stream(),
                            method.calls.stream()
                                    .filter(SETTER.asMatchPredicate().or(DATABASE.asMatchPredicate())))
                    .filter(name -> finder.numberOf(ownerOf(name)) == null)
                    .forEach(name -> left.set(ofLibrary(name)));
        }
        return left;
    }

    private int ofLibrary(String member) {
        return states.number(GUESSED
                + (DATABASE.matcher(member).matches()
                        ? "a database"
                        : ownerOf(member).replace('/', '.')));
    }

    private static String ownerOf(String member) {
        return member.substring(0, member.indexOf('.'));
    }

    /**
     * Two fields may lead to the same object, so whoever touched one of the changed fields may have changed any. A field that
     * could not be looked into is changed by whoever touches it.
     */
    private void addChanges(Scope look, int end, int own) {
        BitSet changed = new BitSet();
        BitSet unknown = new BitSet();
        for (String name : look.changed) {
            if (name.endsWith(".")) {
                fieldsOf(ownerOf(name)).forEach(unknown::set);
            } else if (name.endsWith(";")) {
                unknown.set(field(name.substring(0, name.length() - 1)));
            } else {
                changed.set(field(name));
            }
        }
        List<Turn> since = turns.subList(Math.max(0, end - own - look.unchecked), end);
        boolean isExplained = since.stream().anyMatch(turn -> turn.touches().intersects(changed));
        for (Turn turn : since) {
            if (!isExplained || turn.touches().intersects(changed)) {
                turn.leaves().or(changed);
            }
            unknown.stream().filter(turn.touches()::get).forEach(turn.leaves()::set);
        }
    }
}
