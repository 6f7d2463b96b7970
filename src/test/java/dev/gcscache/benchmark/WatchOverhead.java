package dev.gcscache.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gcscache.it.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Times goals that miss, watched and in a JVM that cannot be attached to. Both make the key and store nothing, so they differ by the
 * watching and the trace. The first goal of the build pays for attaching.
 */
final class WatchOverhead {
    private static final List<String> GOALS = List.of("antrun:run@first", "antrun:run@join", "compiler:compile");
    private static final int FILES = 2000;

    private WatchOverhead() {}

    static void run(Bench bench, Plugin plugin) throws Exception {
        Path top = project(bench, plugin);
        Map<String, Bench.Trial> trials = new LinkedHashMap<>();
        for (boolean watched : List.of(false, true)) {
            trials.put("build " + watched, () -> build(bench, plugin, top, watched));
            GOALS.forEach(goal -> trials.put(goal + " " + watched, () -> seconds(top, goal)));
        }
        Map<String, Double> times = bench.medians(trials);
        Bench.header("goal", "unwatched", "watched", "ratio");
        for (String goal : GOALS) {
            double plain = times.get(goal + " false");
            double watched = times.get(goal + " true");
            Bench.row(goal, plain, watched, watched / plain);
        }
    }

    private static Path project(Bench bench, Plugin plugin) throws IOException {
        Checkout top = new Checkout(bench.freshFolder());
        top.write(".git/HEAD", "")
                .write(
                        ".mvn/gcs-cache.json",
                        "{\"rules\": [{\"plugin\": \"maven-antrun-plugin\", \"goals\": \"run\"}]}")
                .write("pom.xml", """
                <project><modelVersion>4.0.0</modelVersion><groupId>bench</groupId><artifactId>large</artifactId><version>1</version>
                  <properties><maven.compiler.release>17</maven.compiler.release><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>
                  <build><plugins>
                    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version></plugin>
                    <plugin><artifactId>maven-antrun-plugin</artifactId><version>3.2.0</version><executions>
                      <execution><id>first</id><phase>validate</phase><goals><goal>run</goal></goals>
                        <configuration><target><echo file="target/first">first</echo></target></configuration></execution>
                      <execution><id>join</id><phase>initialize</phase><goals><goal>run</goal></goals>
                        <configuration><target><concat destfile="target/joined"><fileset dir="src"/></concat></target></configuration></execution>
                    </executions></plugin>
                  </plugins></build>
                </project>
                """);
        for (int type = 0; type < FILES; type++) {
            top.write("src/main/java/p%d/C%d.java".formatted(type / 50, type), """
                    package p%d;
                    import java.util.*;
                    public class C%d {
                        public String longest(List<String> words) { return words.stream().max(Comparator.comparing(String::length)).orElse(""); }
                    }
                    """.formatted(type / 50, type));
        }
        plugin.addCoreExtension(top.root(), "-Dgcs-cache.goals=on");
        return top.root();
    }

    private static double build(Bench bench, Plugin plugin, Path top, boolean watched) throws Exception {
        bench.run(top, "rm -rf target");
        return bench.time(
                top,
                "CI=true NO_GCE_CHECK=true MAVEN_OPTS=-XX:" + (watched ? "-" : "+") + "DisableAttachMechanism "
                        + Bench.quote(plugin.mavenHome().resolve("bin/mvn")) + " -B -ntp -Dmaven.repo.local="
                        + Bench.quote(plugin.repository())
                        + " -Dgcs-cache.repository.skip -Dgcs-cache.readOnly -Dgcs-cache.branch=main -Dgcs-cache.home="
                        + Bench.quote(bench.freshFolder()) + " compile",
                watched ? "Goals: 0 hit, 3 missed" : "ran without the agent");
    }

    /** In the build that has just ended. */
    private static double seconds(Path top, String goal) throws IOException {
        for (JsonNode one : new ObjectMapper()
                .readTree(top.resolve("target/gcs-cache/report.json").toFile())
                .path("goals")) {
            if (one.path("goal").asText().equals(goal)) {
                return one.path("millis").asDouble() / 1000;
            }
        }
        throw new IllegalStateException(goal + " is not in the report.");
    }
}
