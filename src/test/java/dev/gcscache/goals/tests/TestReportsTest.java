package dev.gcscache.goals.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestReportsTest {
    private static final String HEAD = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

    @TempDir
    Path module;

    private final Set<String> made = new TreeSet<>();

    private OutputAreas areas() {
        return new OutputAreas(
                module,
                "target",
                List.of(Area.of(Role.OUTPUTS, "target/out", null), Area.of(Role.OUTPUTS, "target/out/sum.xml", null)),
                true,
                false);
    }

    private Path write(String name, String text) throws IOException {
        made.add("target/out/" + name);
        return Files.writeString(
                Files.createDirectories(module.resolve("target/out")).resolve(name), text);
    }

    private String counts(String... began) throws IOException {
        write("TEST-A.xml", "<testsuite name='A'><testcase/></testsuite>");
        TestReports reports = TestReports.read(areas(), made, Set.of(began));
        return reports.obstacles.isEmpty() ? reports.counts() : Obstacle.words(List.copyOf(reports.obstacles));
    }

    private String copyOf(String report) throws IOException {
        write("TEST-A.xml", report);
        TestReports.copyWithoutProperties(areas(), made, module.resolve("copy"));
        return Files.readString(module.resolve("copy/target/out/TEST-A.xml"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            B.txt      | passed                                                          | left no report of B
            TEST-B.xml | ""                                                              | TEST-B.xml is not whole
            TEST-B.xml | <testsuite name='B'><testcase/>                                 | TEST-B.xml is not whole
            TEST-B.xml | <testsuite name='A'><testcase classname='B'/></testsuite>       | left no report of B
            TEST-B.xml | <testsuite name='B'><testcase><error/></testcase></testsuite>   | a test failed
            TEST-B.xml | <testsuite><testcase><flakyFailure/></testcase></testsuite>     | run again
            1.dump     | ""                                                              | a test failed
            sum.xml    | <failsafe-summary result='254'/>                                | a test failed
            sum.xml    | <s><failureMessage><![CDATA[crashed]]></failureMessage></s>     | a test failed
            sum.xml    | <failsafe-summary>                                              | sum.xml is not whole
            """)
    void eachClassThatBeganNeedsAWholePassingReport(String name, String text, String reason) throws IOException {
        write(name, text);
        assertThat(counts("A", "B")).contains(reason);
    }

    @Test
    void aReportMayHaveASuffixOrADisplayNameAndItsTextsAreNoVerdict() throws IOException {
        write("TEST-B$C-it.xml", "<testsuite name='B$C(it)'><testcase><skipped/></testcase></testsuite>");
        write(
                "TEST-For people.xml",
                "<testsuite name='For people'><testcase><![CDATA[<error>]]></testcase></testsuite>");

        assertThat(counts("A", "B$C", "D")).isEqualTo("Tests run: 3, Failures: 0, Errors: 0, Skipped: 1");
        assertThat(counts("A", "B$C", "D", "E")).contains("left no report of D, E");
    }

    @Test
    void reportsAboveTheLimitAreNotStored() throws IOException {
        try (RandomAccessFile file =
                new RandomAccessFile(write("A-output.txt", "").toFile(), "rw")) {
            file.setLength(64 << 20);
        }
        assertThat(counts("A")).contains("more than 64 MiB");
    }

    @Test
    void aCopyLosesItsPropertiesAndNothingElse() throws IOException {
        String start = HEAD + "<testsuite xmlns:xsi=\"x\" xsi:schema=\"y\" name=\"é\">\n  ";
        String rest = "\n  <testcase name=\"a&#10;&quot;&amp;\"><out><![CDATA[<properties>" + "long & 😀] ".repeat(9000)
                + "]]></out></testcase><testcase/><testcase><out><![CDATA[</properties> ]]]]><![CDATA[>]]></out>&lt;</testcase>"
                + "</testsuite>";

        assertThat(copyOf(start + "<properties>\n<property value=\"secret\"/></properties>" + rest))
                .isEqualTo(start + "<properties/>" + rest);
    }

    @Test
    void aFileThatIsOnlyNamedLikeAReportIsCopiedAsItIs() throws IOException {
        for (String text : List.of("<a  b='c'><!-- d --></a>", "no XML")) {
            assertThat(copyOf(text)).isEqualTo(text);
        }
    }
}
