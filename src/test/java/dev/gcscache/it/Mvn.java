package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.FakeGcs;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One run of Maven, which sees neither the user's home nor the variables of the outer build. */
final class Mvn {
    private static final Duration DEADLINE = Duration.ofMinutes(5);

    private final Installation installation;
    private final Path directory;
    private final FakeGcs server;
    private final PrintStream out;
    private final List<String> arguments;
    private final Map<String, Object> parameters = new LinkedHashMap<>();
    private final Isolation isolation;
    private Path repository;
    private Predicate<String> provoked = line -> false;

    Mvn(Installation installation, Path directory, FakeGcs server, PrintStream out, String... arguments) {
        this.out = out;
        this.installation = installation;
        this.directory = directory;
        this.server = server;
        this.repository = installation.repository();
        this.arguments = List.of(arguments);
        isolation = new Isolation(directory.getParent(), server);
        variable("JAVA_HOME", installation.javaHome());
    }

    /** Passes {@code -Dgcs-cache.parameter=value}. */
    Mvn set(String parameter, Object value) {
        parameters.put(parameter, value);
        return this;
    }

    Mvn variable(String name, Object value) {
        isolation.variable(name, value);
        return this;
    }

    /** A later value of a property replaces an earlier one. */
    Mvn jvmOption(String option) {
        isolation.jvmOption(option);
        return this;
    }

    /** Uses another local repository than the one that the scenarios share. */
    Mvn repository(Path local) {
        repository = local;
        return this;
    }

    /** Makes the JVM trust the fake server's certificate, and no other. */
    Mvn trustingServer() {
        isolation.jvmOption("-Djavax.net.ssl.trustStore=" + server.trustStore());
        isolation.jvmOption("-Djavax.net.ssl.trustStorePassword=changeit");
        return this;
    }

    /** The build has an element that no goal knows, of which Maven itself warns from 3.9 on. */
    Mvn withUnknownParameter(String name) {
        provoked = line -> line.contains("Parameter '" + name + "' is unknown");
        return this;
    }

    /** Maven itself prints a stack trace, as for a download with a wrong checksum, or a test that fails. */
    Mvn withOthersStackTraces() {
        provoked = line -> line.strip().startsWith("at ") && !line.contains("dev.gcscache");
        return this;
    }

    /** Other plugins and libraries print such lines, and they are not the plugin's to mend. */
    Mvn tolerating(String regex) {
        provoked = Pattern.compile(regex).asPredicate();
        return this;
    }

    /** Without the thousands of lines of {@code -X}. */
    Mvn showingDebugOf(String logger) {
        isolation.jvmOption("-Dorg.slf4j.simpleLogger.log." + logger + "=debug");
        isolation.jvmOption("-Dmaven.logger.log." + logger + "=debug");
        return this;
    }

    BuildLog succeeds() throws IOException, InterruptedException {
        return run(0);
    }

    BuildLog fails() throws IOException, InterruptedException {
        return run(1);
    }

    /** Something that the build starts sends Maven SIGTERM, which it takes as it takes Ctrl-C. */
    BuildLog isInterrupted() throws IOException, InterruptedException {
        return run(143);
    }

    /** With success or with failure. */
    BuildLog ends() throws IOException, InterruptedException {
        return run(0, 1);
    }

    private BuildLog run(Integer... expectedStatus) throws IOException, InterruptedException {
        Path output = directory.resolveSibling("last-run.log");
        out.println("\n" + directory.getFileName() + "$ mvn " + String.join(" ", arguments));
        Process process = builder()
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        boolean ended;
        try {
            process.getOutputStream().close();
            ended = process.waitFor(DEADLINE.toSeconds(), TimeUnit.SECONDS);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        BuildLog log = new BuildLog(new String(Files.readAllBytes(output), UTF_8));
        // The invoker copies this to the project's build.log.
        log.text().lines().forEach(out::println);
        assertThat(ended).as("Maven ended within %s", DEADLINE).isTrue();
        assertThat(log.defects().stream().filter(provoked.negate()))
                .as("stack traces, missing classes and warnings about the plugin")
                .isEmpty();
        assertThat(process.exitValue()).as("Maven's exit status").isIn((Object[]) expectedStatus);
        return log;
    }

    private ProcessBuilder builder() throws IOException {
        List<String> command = new ArrayList<>(
                List.of(installation.launcher().toString(), "--batch-mode", "-Dmaven.repo.local=" + repository));
        if (!arguments.contains("--settings")) {
            command.addAll(List.of("--settings", installation.settings().toString()));
        }
        parameters.forEach((name, value) -> command.add("-Dgcs-cache." + name + "=" + value));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        builder.environment()
                .putAll(Map.of(
                        "ENVIRONMENT",
                        isolation.write(directory).toString(),
                        "TESTED_MAVEN_HOME",
                        installation.mavenHome().toString(),
                        "JAVA_HOME",
                        installation.javaHome().toString()));
        return builder;
    }
}
