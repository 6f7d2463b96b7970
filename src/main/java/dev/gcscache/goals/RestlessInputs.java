package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.inputs.ToolParts;
import dev.gcscache.goals.results.RunHistory;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.Format;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the inputs that have a new value in every stored run, so that no result can hit. Commits change inputs too, so one counts only
 * if it has also differed between two runs that had the same sources.
 */
record RestlessInputs(GoalSpec goal, GoalCache cache) {
    /** So many runs in a row tell that it is no chance. */
    private static final int RUNS = 4;

    /** What people edit, and what follows from that so often that it is not worth a look at the checkout. */
    private static final Pattern EDITED = Pattern.compile("(?s)(.*/)?src/.*|.*\\.(class|md)|.*pom\\.xml");

    /** People choose other tests in each build on purpose. */
    private static final Pattern CHOICE = Pattern.compile("(the property )?((it\\.)?test|groups|excludedGroups)");

    private static final Pattern SETTING = Pattern.compile("(?s)the (variable|property) .*");
    private static final String RULE = "its rule";
    private static final String RULES = " in " + Rules.FILE + ".";

    /** The sorts of input, each with its remedy. */
    private enum Sort {
        SETTING("If that does not matter to the goal, name it under ignoreVariables" + RULES),
        PARAMETER("Give it the same value in each build or, if it does not matter, name the parameter under ignore"
                + RULES),
        MODEL("Keep times and build numbers out of the pom, or name the parts that matter under values" + RULES),
        LOCATION("Build in the same folder each time, or name the outputs that hold the path under relocate" + RULES),
        FILE("Keep times and build numbers out of it or, if it does not matter, name its path under ignore" + RULES);

        private final String remedy;

        Sort(String remedy) {
            this.remedy = remedy;
        }
    }

    /** {@code sources} is for the {@link RunHistory.Run}. */
    record Finding(String sources, List<Outcome> warnings) {}

    /** For a run with these parts, which is about to join the history. */
    Finding in(Map<String, String> parts, RunHistory history) {
        List<RunHistory.Run> earlier = history.runs();
        // These have followed each other without a hit, and the last is where that began.
        int length = (int) earlier.stream()
                        .takeWhile(run -> !run.sources().isEmpty())
                        .count()
                + 1;
        List<RunHistory.Run> row = earlier.subList(0, Math.min(length, earlier.size()));
        Map<Sort, List<String>> restless = new EnumMap<>(Sort.class);
        for (String name : row.isEmpty()
                ? Set.<String>of()
                : NamedHashes.differing(row.get(0).parts(), parts)) {
            sortOf(name)
                    .ifPresent(sort -> restless.computeIfAbsent(sort, key -> new ArrayList<>())
                            .add(name));
        }
        // A new rule may be the remedy.
        if (restless.isEmpty() || !Objects.equals(row.get(0).parts().get(RULE), parts.get(RULE))) {
            return new Finding("", List.of());
        }
        SourceStates states = goal.items().build().state().local(SourceStates.class, SourceStates::new);
        // Most files change once, and then need no look at the whole checkout.
        boolean needsAll =
                restless.getOrDefault(Sort.FILE, List.of()).stream().anyMatch(name -> age(name, parts, row) > 2);
        String sources = states.ofPoms(goal) + " " + (needsAll ? states.ofCheckout(goal, cache) : "");
        List<Outcome> warnings = new ArrayList<>();
        restless.forEach((sort, names) -> {
            List<String> shown = names.stream()
                    .filter(name -> {
                        int age = age(name, parts, row);
                        return age >= RUNS && haveSameSources(sort, sources, row.subList(0, age - 1));
                    })
                    .map(name -> Input.read(name).shown())
                    .distinct()
                    .toList();
            if (!shown.isEmpty()) {
                String inputs = Format.some(shown);
                boolean isNews = goal.items().build().state().isFirst("restless " + inputs);
                warnings.add(
                        new Outcome.NeverHits(inputs, sort.remedy, isNews ? Outcome.Level.WARN : Outcome.Level.DEBUG));
            }
        });
        return new Finding(sources, warnings);
    }

    /** In how many runs up to this one the part has been new. None if a value has come back, as in the jobs of a matrix. */
    private static int age(String name, Map<String, String> parts, List<RunHistory.Run> row) {
        List<String> values = new ArrayList<>();
        for (Map<String, String> run : Stream.concat(
                        Stream.of(parts), row.stream().map(RunHistory.Run::parts))
                .toList()) {
            String value = run.get(name);
            if (value == null || values.indexOf(value) == Math.max(0, values.size() - 1)) {
                break;
            } else if (values.contains(value)) {
                return 0;
            }
            values.add(value);
        }
        return values.size();
    }

    /** Whether two of the runs had. Only a pom can set what is no file. */
    private static boolean haveSameSources(Sort sort, String latest, List<RunHistory.Run> earlier) {
        List<String> states = Stream.concat(Stream.of(latest), earlier.stream().map(RunHistory.Run::sources))
                .map(sources -> sources.replaceFirst(sort == Sort.FILE ? ".* " : " .*", ""))
                .filter(state -> !state.isEmpty())
                .toList();
        return Set.copyOf(states).size() < states.size();
    }

    /** Empty for what only an edit changes, and for the date. */
    private Optional<Sort> sortOf(String name) {
        Input input = Input.read(name);
        if (input instanceof Input.OnDisk file) {
            return Optional.of(Sort.FILE)
                    .filter(sort -> !EDITED.matcher(file.place()).matches());
        } else if (CHOICE.matcher(input.shown()).matches()) {
            return Optional.empty();
        } else if (SETTING.matcher(input.shown()).matches()) {
            return Optional.of(Sort.SETTING);
        } else if (input instanceof Input.Location) {
            return Optional.of(Sort.LOCATION);
        } else if (input.equals(ToolParts.MODEL) || name.startsWith("${")) {
            return Optional.of(Sort.MODEL);
        }
        return Optional.ofNullable(goal.items().goal().parameters().get(name))
                .filter(parameter -> parameter.kind() == GoalHost.Kind.VALUE)
                .map(parameter -> Sort.PARAMETER);
    }
}
