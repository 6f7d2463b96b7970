package dev.gcscache.goals.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExclusionTest {

    /** Few signs, so that many names begin with another. One is beyond 16 bits. */
    private static final List<String> SIGNS = List.of("a", "b", "A", "_", "1", "é", "\uD835\uDC00", "\uD835\uDC01");

    private static Predicate<String> matcher(Collection<String> classes, Set<String> skipped) {
        String exclusion = Exclusion.of(classes, skipped);
        // Surefire splits at these.
        assertThat(exclusion).startsWith("%regex[").endsWith("]").doesNotContain(",", "#", "${");
        return Pattern.compile(exclusion.substring("%regex[".length(), exclusion.length() - 1))
                .asMatchPredicate();
    }

    private static String name(Random random) {
        return IntStream.range(0, 1 + random.nextInt(3))
                .mapToObj(part -> random.ints(1 + random.nextInt(2), 0, SIGNS.size())
                        .mapToObj(SIGNS::get)
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("."));
    }

    @Test
    void matchesTheSkippedClassesWithTheirNestedOnesAndNoOther() {
        for (int seed = 0; seed < 1000; seed++) {
            Random random = new Random(seed);
            TreeSet<String> classes = new TreeSet<>();
            IntStream.range(0, 1 + random.nextInt(30)).forEach(at -> classes.add(name(random)));
            classes.removeIf(name -> !Exclusion.canName(name));
            Set<String> skipped = new HashSet<>(classes);
            double share = random.nextDouble();
            skipped.removeIf(name -> random.nextDouble() < share);
            if (skipped.isEmpty()) {
                continue;
            }
            Predicate<String> excludes = matcher(classes, skipped);
            for (String name : classes) {
                for (String end : List.of(".class", "$Nested.class", "$1$2.class")) {
                    assertThat(excludes.test(name.replace('.', '/') + end))
                            .as("%s%s with the seed %d", name, end, seed)
                            .isEqualTo(skipped.contains(name));
                }
            }
        }
    }

    @Test
    void staysShortWhereFewOfManyRun() {
        List<String> classes = IntStream.range(0, 2000)
                .mapToObj(at -> "com.acme.p" + at / 50 + ".C" + at + "Test")
                .toList();

        assertThat(Exclusion.of(classes, Set.copyOf(classes.subList(1, 2000)))).hasSizeLessThan(100);
    }

    @Test
    void namesNoClassWithASignThatMeansSomething() {
        assertThat(List.of("a.Größe_1Test")).allMatch(Exclusion::canName);
        assertThat(List.of("a.My Test", "a.A+B", "a.A,B", "a.A#B", "a.A-B")).noneMatch(Exclusion::canName);
    }
}
