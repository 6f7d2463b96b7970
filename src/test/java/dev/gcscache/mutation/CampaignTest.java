package dev.gcscache.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.it.Checkout;
import dev.gcscache.text.Format;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A proof is worth only what it can find. */
class CampaignTest {

    @TempDir
    Path root;

    /** A runs each time, and B only in a whole run. */
    @ParameterizedTest
    @CsvSource({"'', '', false", "A, A, false", "'', B, true", "A, '', true", "A, AB, true"})
    void aSelectedRunIsWrongUnlessTheSameClassesFail(String inPart, String inWhole, boolean isWrong) throws Exception {
        Checkout project = new Checkout(root).write("pom.xml", "").write("target/classes/a.txt", "a");
        Campaign.Tests tests = way -> {
            String failing = way == Campaign.Way.STORING ? "" : way == Campaign.Way.PLAIN ? inWhole : inPart;
            for (String name : List.of("A", "B")) {
                project.write(
                        "target/surefire-reports/TEST-" + name + ".xml",
                        "<testsuite name=\"%s\" time=\"%d\" errors=\"0\" failures=\"%d\">"
                                .formatted(name, name.equals("A") ? 1 : 3, failing.contains(name) ? 1 : 0));
            }
            return "[INFO] Running A\nBUILD " + (failing.isEmpty() ? "SUCCESS" : "FAILURE");
        };

        assertThat(new Campaign(root, tests, new PrintStream(OutputStream.nullOutputStream())).run(1, 1, 1))
                .containsExactly(new Campaign.Step(inPart.isEmpty() ? "passes" : "fails", 0.25, false, true, isWrong));
        assertThat(project.path("target/classes/a.txt")).hasContent("a");
    }

    /** One that the JVM refused would fail every class that loads it, and so prove little. */
    @Test
    void eachChangedClassIsAnotherAndPassesTheVerifier() throws Exception {
        Path file = Path.of(Format.class.getResource("Format.class").toURI());
        byte[] bytes = Files.readAllBytes(file);
        List<Mutant> mutants =
                CodeMutants.of(file).stream().flatMap(List::stream).toList();

        assertThat(mutants.stream().map(mutant -> mutant.change().apply(bytes)))
                .hasSizeGreaterThan(30)
                .allSatisfy(
                        changed -> assertThat(new Loader().methodsOf(changed)).isPositive())
                .extracting(Arrays::hashCode)
                .doesNotHaveDuplicates();
    }

    private static final class Loader extends ClassLoader {
        /** Reflection links the class, and runs none of it. */
        int methodsOf(byte[] bytes) {
            return defineClass(null, bytes, 0, bytes.length).getDeclaredMethods().length;
        }
    }
}
