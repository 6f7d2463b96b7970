package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Jars;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/** The rules for checks, for goals that make or change a product, and for scripts, each with its real plugin. */
public final class GoalProductsScenario extends GoalCacheScenario {

    /** What holds times, the order of a run, or a plugin's notes for itself. */
    private static final String UNCOMPARED =
            ".*/(spotless-index|checkstyle-cachefile|license-plugin-report.xml|jacoco.exec|\\.coverage-.*|.*-stale-data.txt|(surefire-reports|analysis|antrun)/.*|.*\\.timestamp)"
                    + "|(bnd|bundle|manifest)/.*MANIFEST.MF|quarkus/target/(quarkus-app/)?quarkus/.*";

    private static final List<String> GOALS = List.of(
            "releases compiler:compile@newer",
            "releases compiler:compile@again",
            "checks apache-rat:check",
            "checks dependency:analyze-only",
            "checks spotless:check",
            "checks spring-javaformat:validate",
            "checks animal-sniffer:check",
            "checks forbiddenapis:check",
            "japicmp japicmp:cmp",
            "manifest bundle:manifest",
            "bundle bundle:bundle",
            "bnd bnd:bnd-process",
            "moditect moditect:add-module-info",
            "shade shade:shade",
            "jacoco jacoco:report",
            "gmavenplus gplus:compile",
            "scala scala:compile",
            "scripts antrun:run",
            "scripts exec:java",
            "forked exec:exec",
            "proguard proguard:proguard",
            "javadoc javadoc:jar",
            "apidocs javadoc:javadoc-no-fork",
            "testdocs javadoc:test-jar",
            "notes site:attach-descriptor",
            "notes changes:changes-validate",
            "quarkus quarkus:generate-code-tests",
            "quarkus quarkus:build");

    private static final String OLD_JAR = "<plugin><artifactId>maven-jar-plugin</artifactId><version>2.4</version>"
            + "<executions><execution><phase>verify</phase><goals><goal>jar</goal></goals></execution></executions></plugin>";

    private static final String STYLED = "checks/src/main/java/checks/WordStyle.java";

    @Override
    void run() throws Exception {
        assertThat(outcomes(build(fresh()).succeeds()))
                .containsKeys(GOALS.toArray(String[]::new))
                .containsKeys("checks license:check", "cyclonedx cyclonedx:makeBom", "quarkus quarkus:generate-code")
                .containsKeys("notes artifact:check-buildplan", "notes checkstyle:check")
                .allSatisfy((goal, outcome) -> assertThat(outcome).as(goal).isEqualTo("miss, no earlier result"));

        Checkout used = fresh().write("README.md", "New words.");
        assertThat(otherThanHits(build(used).succeeds())).isEmpty();
        assertAsPlain(used, fresh().write("README.md", "New words."));
        assertThat(wordsOfQuarkus(used)).contains("The word is one.");
        // JaCoCo's data adds up from build to build, and Quarkus looks for its settings among the classes.
        assertThat(otherThanHits(build(used).succeeds()))
                .containsOnlyKeys("jacoco jacoco:report", "quarkus quarkus:generate-code");

        SortedMap<String, String> misses = otherThanHits(build(change(used)).succeeds());
        assertThat(misses).containsKeys(GOALS.toArray(String[]::new)).containsKey("cyclonedx cyclonedx:makeBom");
        assertThat(misses.values()).allMatch(outcome -> outcome.matches("miss, [^;]*"));
        assertAsPlain(used, change(fresh().write("README.md", "New words.")));
        assertThat(wordsOfQuarkus(used)).contains("The word is two.");

        assertThat(otherThanHits(build(fresh().edit(
                                        "pom.xml",
                                        "clean-plugin</artifactId><version>3.5.0",
                                        "clean-plugin</artifactId><version>3.4.1"))
                        .succeeds()))
                .as("after a new version of another plugin")
                .containsKey("bundle bundle:bundle")
                .doesNotContainKeys("checks spotless:check", "checks animal-sniffer:check", "gmavenplus gplus:compile");
        verdicts();
        aReleaseThatBringsASnapshot();
    }

    /** Its generated classes differ from build to build, so only running it tells. */
    private String wordsOfQuarkus(Checkout checkout) throws IOException {
        try (InputStream out = new ProcessBuilder(
                        installation().javaHome().resolve("bin/java").toString(),
                        "-jar",
                        checkout.path("quarkus/target/quarkus-app/quarkus-run.jar")
                                .toString())
                .redirectErrorStream(true)
                .start()
                .getInputStream()) {
            return new String(out.readAllBytes(), UTF_8);
        }
    }

    private void aReleaseThatBringsASnapshot() throws Exception {
        String words =
                "<dependency><groupId>com.vendor</groupId><artifactId>words</artifactId><version>1-SNAPSHOT</version></dependency>";
        String rules =
                "<dependency><groupId>com.vendor</groupId><artifactId>rules</artifactId><version>1</version></dependency>";
        Path repository = installation().repository();
        Jars.publish(repository, "words", "1-SNAPSHOT", Map.of());
        Jars.publish(repository, "rules", "1", Map.of());
        new Checkout(repository)
                .edit(
                        "com/vendor/rules/1/rules-1.pom",
                        "</project>",
                        "<dependencies>" + words + "</dependencies></project>");
        assertThat(changesWith(rules)).contains("not stored, because the plugin runs on com.vendor:words");
        assertThat(changesWith(rules + words)).isEqualTo("miss, the plugin changed");
        assertThat(changesWith(rules + words)).startsWith("hit");
    }

    private String changesWith(String dependencies) throws Exception {
        Checkout checkout = fresh().edit(
                        "notes/pom.xml",
                        "M3</version>",
                        "M3</version><dependencies>" + dependencies + "</dependencies>");
        return outcomes(cached(checkout, "verify", "-pl", "notes")
                        .tolerating(".")
                        .succeeds())
                .get("notes changes:changes-validate");
    }

    /** Each check fails after the edit that it is there to find. */
    private void verdicts() throws Exception {
        String word = "checks/src/main/java/checks/Word.java";
        fails("apache-rat-plugin", fresh().write("checks/unlicensed.properties", "a=b"));
        fails("spotless-maven-plugin", fresh().edit(word, "text() {", "text() {  "));
        fails("spring-javaformat-maven-plugin", fresh().edit(STYLED, "Style {", "Style{"));
        fails("animal-sniffer-maven-plugin", fresh().edit(word, "\"one\"", "\"one\".strip()"));
        fails(
                "maven-dependency-plugin",
                fresh().edit("checks/pom.xml", "<ignoredDependency>:base", "<ignoredDependency>:other"));
        fails("forbiddenapis", fresh().edit(word, "\"one\"", "System.out.toString()"));
        fails("license-maven-plugin", fresh().edit("checks/notes.txt", "//\n// SPDX", "SPDX"));
        fails("maven-changes-plugin", fresh().edit("notes/src/changes/changes.xml", "<release", "<releases"));
        fails("maven-artifact-plugin", fresh().edit("notes/pom.xml", "</plugins>", OLD_JAR + "</plugins>"));
    }

    private void fails(String plugin, Checkout checkout) throws Exception {
        assertThat(cached(checkout, "verify", "-pl", "checks,notes", "-am")
                        .tolerating(".")
                        .withOthersStackTraces()
                        .fails()
                        .text())
                .containsPattern("Failed to execute goal \\S*:" + plugin + ":");
    }

    /** This project's own formatter would change a source in Spring's style. */
    private Checkout fresh() throws IOException {
        return project()
                .write(
                        STYLED,
                        "// SPDX-License-Identifier: Apache-2.0\npackage checks;\n\nclass WordStyle {\n\n\tint one;\n\n}\n");
    }

    private Mvn build(Checkout checkout) {
        return cached(checkout, "verify").tolerating(".");
    }

    private void assertAsPlain(Checkout actual, Checkout reference) throws Exception {
        plain(reference, "verify").tolerating(".").succeeds();
        BuildProducts.assertSame(actual, reference, UNCOMPARED);
    }

    private Checkout change(Checkout checkout) throws IOException {
        try (Stream<Path> files = Files.walk(checkout.root())) {
            for (Path file : files.filter(file -> file.toString().matches(".*/src/.*/(Word\\w*|site|changes)\\.\\w+"))
                    .toList()) {
                Files.writeString(
                        file, Files.readString(file).replace("one", "two").replace("Spells", "Writes"));
            }
        }
        return checkout.edit("cyclonedx/pom.xml", "<dependencies>", "<description>Words.</description><dependencies>");
    }
}
