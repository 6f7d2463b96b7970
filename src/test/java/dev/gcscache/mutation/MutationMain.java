package dev.gcscache.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A campaign in a compiled project that names the plugin as a core extension. {@code .ci/mutation} prepares that. */
public final class MutationMain {

    /** A change can make a loop endless. A run is stopped at so many times the processor time of the first. */
    private static final int PATIENCE = 2;

    private static final Duration DEADLINE = Duration.ofMinutes(10);

    private final Path project;
    private final List<String> maven;
    private final Path home;
    private Duration limit = DEADLINE;

    private MutationMain(Path project, List<String> maven) throws IOException {
        this.project = project;
        this.maven = maven;
        this.home = Files.createTempDirectory(project.getParent(), "home-");
    }

    /** Takes the project's folder, a seed, a count, and the command that starts Maven. */
    public static void main(String[] arguments) throws Exception {
        Path project = Path.of(arguments[0]).toRealPath();
        MutationMain main = new MutationMain(project, List.of(arguments).subList(3, arguments.length));
        List<Campaign.Step> steps = new Campaign(project, main::test, System.out)
                .run(Long.parseLong(arguments[1]), Integer.parseInt(arguments[2]), Integer.getInteger("sample", 1));
        System.exit(steps.stream().anyMatch(Campaign.Step::isWrong) ? 1 : 0);
    }

    private String test(Campaign.Way way) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(maven);
        command.addAll(List.of(
                "-Dgcs-cache.home=" + home,
                "-Dgcs-cache.repository.skip",
                "-Dgcs-cache.branch=main",
                "-Dgcs-cache.goals.testClasses=on",
                "-Dgcs-cache.goals=" + (way == Campaign.Way.PLAIN ? "off" : "on"),
                "-Dgcs-cache.goals.readOnly=" + (way != Campaign.Way.STORING)));
        // Modules find each other's classes only after that phase.
        if (Files.readString(project.resolve("pom.xml")).contains("<module>")) {
            command.addAll(List.of("-Dmaven.main.skip", "-Dmaven.resources.skip", "compile"));
        }
        command.add("surefire:test");
        Path log = home.resolve(way + ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(project.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // A developer's machine keeps its own results, whatever readOnly says.
        builder.environment().put("CI", "true");
        Process process = builder.start();
        Instant end = Instant.now().plus(DEADLINE);
        Duration used = Duration.ZERO;
        while (!process.waitFor(500, TimeUnit.MILLISECONDS)) {
            List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                    .toList();
            Duration now = all.stream()
                    .flatMap(one -> one.info().totalCpuDuration().stream())
                    .reduce(Duration.ZERO, Duration::plus);
            used = now.compareTo(used) > 0 ? now : used;
            if (used.compareTo(limit) > 0 || Instant.now().isAfter(end)) {
                all.forEach(ProcessHandle::destroyForcibly);
                process.waitFor();
                return "";
            }
        }
        if (way == Campaign.Way.STORING) {
            limit = used.plusSeconds(1).multipliedBy(PATIENCE);
        }
        return new String(Files.readAllBytes(log), UTF_8);
    }
}
