package dev.gcscache.goals.inputs;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells the class files that Surefire's patterns may take for tests. It errs only towards too many. */
final class TestNames {
    private static final List<String> OF_SUREFIRE =
            List.of("Test*.java", "*Test.java", "*Tests.java", "*TestCase.java");
    private static final List<String> OF_FAILSAFE = List.of("IT*.java", "*IT.java", "*ITCase.java");

    /** Its group is the name of the file. */
    private static final Pattern PLAIN = Pattern.compile("(?:[\\w*/]*/)?((?!.*\\*\\*)[\\w*]+)\\.(?:java|class|groovy)");

    private TestNames() {}

    static Predicate<String> of(List<String> includes, boolean isFailsafe) {
        List<String> defaults = isFailsafe ? OF_FAILSAFE : OF_SUREFIRE;
        return Pattern.compile((includes.isEmpty() ? defaults : includes)
                        .stream().map(TestNames::fileOf).collect(Collectors.joining("|", "(.*/)?(", ")\\.class")))
                .asMatchPredicate();
    }

    private static String fileOf(String include) {
        Matcher plain = PLAIN.matcher(include);
        return plain.matches() ? plain.group(1).replace("*", "[^/]*") : ".*";
    }
}
