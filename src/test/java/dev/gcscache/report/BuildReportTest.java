package dev.gcscache.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.Environment;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildReportTest {
    private static final String ODD = "<img src=x>|`[a](b)\" @me";

    @TempDir
    Path root;

    private Path write(String name, int modules, String jdk) throws IOException {
        List<TimedGoal> goals = new ArrayList<>();
        for (int module = 0; module < modules; module++) {
            TimedGoal goal = new TimedGoal(ODD + module, ODD, Duration.ZERO, "");
            goal.accept(new Outcome.Miss(
                    Outcome.Cause.CHANGED,
                    List.of(new InputChange(ODD + " password=hunter22", InputChange.Kind.CHANGED))));
            Map<String, String> parts = new HashMap<>(Map.of("the JDK", jdk));
            IntStream.range(0, 500).forEach(part -> parts.put("file src/" + part, "same"));
            goal.accept(new Outcome.Keyed(parts));
            goal.accept(new Outcome.NeverHits(ODD, ODD, Outcome.Level.WARN));
            goal.accept(new Outcome.NotStored(
                    "g:a:test@default", List.of(new Obstacle(Obstacle.Kind.PROGRAM, ODD).by(List.of(ODD)))));
            goal.accept(new Outcome.Stored(true));
            goal.end(false);
            goals.addAll(List.of(goal, new TimedGoal(ODD + module, "exec:exec", Duration.ZERO, ODD)));
        }
        BuildReport.of(ODD, Instant.now(), true, goals)
                .write(
                        root.resolve(name),
                        new Environment(
                                Map.of(
                                        "GITHUB_STEP_SUMMARY",
                                        root.resolve("summary.md").toString()),
                                root,
                                "linux",
                                "x64"));
        return root.resolve(name).resolve("report.json");
    }

    @Test
    void namesStayTextAndSecretsStayOut() throws IOException {
        Path json = write("one", 1, "17");
        assertThat(BuildReport.read(json).json().at("/goals/0/module").asText()).isEqualTo(ODD + 0);
        assertThat(json).content().doesNotContain("hunter22");
        assertThat(root.resolve("one/report.html"))
                .content()
                .contains("&lt;img src=x&gt;")
                .doesNotContain("<img", "\" @me", "hunter22");
        assertThat(root.resolve("summary.md"))
                .content()
                .contains("| 0 | 1 | 1 |")
                .doesNotContain("<img", "`", "[a]", "@me", "hunter22");
    }

    private static TimedGoal took(long millis, String name, Outcome... events) {
        TimedGoal goal = new TimedGoal("shop", name, Duration.ZERO, "it has no rule");
        List.of(events).forEach(goal);
        goal.end(Duration.ofMillis(millis), false);
        return goal;
    }

    @Test
    void theTimeThatWasNotSavedIsAddedUpByGoalAndByReason() throws IOException {
        Outcome changed = new Outcome.Miss(Outcome.Cause.CHANGED, List.of(new InputChange("a", InputChange.Kind.NEW)));
        Outcome refused = new Outcome.NotStored(
                "g:a:test@default",
                List.of(new Obstacle(Obstacle.Kind.UNSEEN, "slept"), new Obstacle(Obstacle.Kind.UNSEEN, "forked")));
        BuildReport report = BuildReport.of(
                "shop",
                Instant.now(),
                true,
                List.of(
                        took(900, "compile", new Outcome.Hit("", Duration.ZERO, Duration.ofSeconds(2), List.of(), "")),
                        took(30, "compile", changed),
                        took(20, "test", changed),
                        took(100, "test", changed, refused),
                        took(70, "shade"),
                        took(70, "shade")));
        Function<JsonNode, String> row = sum -> sum.path("name").asText() + " " + sum.path("millis") + " "
                + sum.path("count") + " " + Json.texts(sum.path("with"));

        assertThat(report.json().path("unsavedMillis").asLong()).isEqualTo(290);
        assertThat(UnsavedTime.BY_GOAL.in(report))
                .map(row)
                .containsExactly(
                        "shade 140 2 [it has no rule]",
                        "test 120 2 [it forked, it slept, an input has changed]",
                        "compile 30 1 [an input has changed]");
        assertThat(UnsavedTime.BY_REASON.in(report))
                .map(row)
                .containsExactly(
                        "it has no rule 140 2 [shade]",
                        "it forked 100 1 [test]",
                        "it slept 100 1 [test]",
                        "an input has changed 50 2 [compile, test]");
        assertThat(List.of(new ReportPage(report).html(), new JobSummary(report).markdown()))
                .allSatisfy(text -> assertThat(text)
                        .containsSubsequence(
                                "by goal",
                                "shade",
                                "140 ms",
                                "test",
                                "120 ms",
                                "by reason",
                                "it has no rule",
                                "140 ms",
                                "it forked"));
    }

    @Test
    void eachReasonHasALineOfTheLogAndTheRuleIsAloneOnItsOwn() {
        Outcome refusal = new Outcome.NotStored(
                "g:a:test@default",
                IntStream.range(0, 22)
                        .mapToObj(at -> new Obstacle(Obstacle.Kind.PROGRAM, "p" + at).by(List.of("A", "B", "C", "D")))
                        .toList());
        RecordingReporter log = new RecordingReporter();
        new OutcomeLog("shop test", log).accept(refusal);

        assertThat(log.text())
                .hasLineCount(23)
                .containsSubsequence(
                        "because it started p0",
                        "(in A, B, C, and 1 more).",
                        "also because it started p1,",
                        "for 2 more reasons",
                        "You then vouch")
                .containsPattern("(?m)^\\S* ?\\{\"rules\".*\"p21\"]}]}$");
        assertThat(new ReportPage(BuildReport.of("shop", Instant.now(), true, List.of(took(1, "test", refusal))))
                        .html())
                .contains(
                        "<li>it started p21, whose reads cannot be seen (in A, B, C, D)</li>",
                        "<pre>{&quot;rules&quot;");
    }

    @Test
    void thePageNamesTheCauseForEachTestClass() {
        Outcome selected = new Outcome.Classes(Map.of(
                "a.ATest", "ran, because A.f changed",
                "a.<B>", "ran, because <i> password=hunter22",
                "a.CTest", "ran, because A.f changed",
                "a.DTest", "reused"));

        assertThat(new ReportPage(BuildReport.of("shop", Instant.now(), true, List.of(took(1, "test", selected))))
                        .html())
                .containsSubsequence(
                        "<h2>Test classes</h2>",
                        "1 ran, because &lt;i&gt;",
                        "</summary>a.&lt;B&gt;<",
                        "2 ran, because A.f changed</summary>a.ATest<br>a.CTest<",
                        "1 reused</summary>a.DTest<")
                .doesNotContain("hunter22");
    }

    @ParameterizedTest
    @CsvSource({"499, false", "500, true"})
    void aSlowGoalWithoutARuleIsOfferedOne(long millis, boolean isOffered) {
        TimedGoal goal = new TimedGoal("shop", "gen:run", Duration.ZERO, "it has no rule");
        goal.end(Duration.ofMillis(millis), false);
        goal.offer(Allowance.ofGoal("g:gen", "run"));

        assertThat(new ReportPage(BuildReport.of("shop", Instant.now(), true, List.of(goal)))
                        .html()
                        .replace("&quot;", "'")
                        .contains("{'rules':[{'plugin':'g:gen','goals':'run'}]}"))
                .isEqualTo(isOffered);
    }

    @Test
    void theManualHasTheFieldsOfTheJson() throws IOException {
        ObjectNode json = BuildReport.read(write("one", 1, "17")).json();
        Set<String> fields = new HashSet<>();
        json.fieldNames().forEachRemaining(fields::add);
        json.path("goals").forEach(goal -> goal.fieldNames().forEachRemaining(fields::add));
        took(1, "test", new Outcome.Classes(Map.of("a.ATest", "reused")))
                .json()
                .fieldNames()
                .forEachRemaining(fields::add);
        String section = Files.readString(Path.of("docs/internals/formats.md"))
                .replaceFirst("(?s).*\\n## The report\\R(.*?)\\n## .*", "$1");

        assertThat(section.lines()
                        .filter(line -> line.startsWith("| `"))
                        .flatMap(line -> Pattern.compile("\\w+")
                                .matcher(line.substring(0, line.indexOf('|', 1)))
                                .results())
                        .map(MatchResult::group))
                .hasSameElementsAs(fields);
        assertThat(section).contains("Its `version` is " + json.path("version") + ",");
        assertThat(TimedGoal.OUTCOMES).allMatch(outcome -> section.contains("`" + outcome + "`"));
    }

    @Test
    void compareNamesTheFirstInputsThatDifferInALargeBuild() throws IOException {
        RecordingReporter log = new RecordingReporter();
        CompareGoal.run(write("one", 300, "17"), write("other", 299, "21"), log);
        assertThat(log.text())
                .contains("the JDK differs", "differ for 299 of the 299 cached goals", "Only one build has 1 more")
                .hasLineCount(11);
    }

    @Test
    void compareReadsAFileAsPeopleSaveItAndRefusesAnother() throws IOException {
        Path report = write("one", 1, "17");
        RecordingReporter log = new RecordingReporter();
        CompareGoal.run(
                report,
                Files.writeString(
                        root.resolve("saved.json"),
                        Files.readString(report).replace("\n", "\r\n"),
                        StandardCharsets.UTF_16),
                log);
        assertThat(log.text()).contains("differ for 0 of the 1 cached goal");
        assertThatThrownBy(() -> CompareGoal.run(report, root.resolve("one/report.html"), log))
                .hasMessageContaining("Name the report.json");
    }
}
