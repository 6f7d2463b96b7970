package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The classes among which Surefire looks for tests.
 *
 * @param families by the name of each top-level class, those of itself and of its nested ones, with slashes
 * @param areIndependent whether those that share something may run apart. A group is still reused whole or not at all, since one of
 *     its classes may have done work for another
 */
record TestClasses(SortedMap<String, List<String>> families, boolean areIndependent) {

    static TestClasses of(KeyParts declared) {
        SortedMap<String, List<String>> families = new TreeMap<>();
        Set<String> chosen = new HashSet<>();
        declared.testClasses.forEach((file, mayBeTest) -> {
            String type = file.replaceFirst("\\.class$", "");
            String top = topLevel(type.replace('/', '.'));
            families.computeIfAbsent(top, name -> new ArrayList<>()).add(type);
            if (mayBeTest && !type.endsWith("-info")) {
                chosen.add(top);
            }
        });
        families.keySet().retainAll(chosen);
        return new TestClasses(families, declared.items.rule().hasIndependentClasses());
    }

    static String topLevel(String name) {
        return name.substring(0, (name + "$").indexOf('$'));
    }

    Set<String> names() {
        return families.keySet();
    }

    List<String> familyOf(String name) {
        return families.getOrDefault(name, List.of());
    }

    /** Why they cannot run in part, as far as the configuration tells. It completes "because". */
    Optional<String> objection(RuleItems items) {
        String order = String.join("", items.parameter("runOrder"));
        if (!items.goal().canSkipClasses()) {
            return Optional.of("only Surefire and Failsafe from 2.22 on can skip some");
        } else if (!order.matches("(?i)|filesystem|random")
                || !items.parameter("runOrderRandomSeed").isEmpty()) {
            return Optional.of("runOrder fixes their order");
        } else if (!String.join("", items.parameter("parallel")).matches("(?i)|none|methods")) {
            return Optional.of("they run side by side");
        } else if (!String.join("", items.parameter("skipAfterFailureCount")).matches("0?")) {
            return Optional.of("skipAfterFailureCount is set");
        }
        return Stream.concat(
                        Stream.of("test", "suiteXmlFiles", "excludesFile", "dependenciesToScan")
                                .filter(name -> !items.parameter(name).isEmpty())
                                .map(name -> "the parameter " + name + " is set"),
                        names().stream()
                                .filter(name -> !Exclusion.canName(name))
                                .map(name -> "no pattern can name " + name))
                .findFirst();
    }
}
