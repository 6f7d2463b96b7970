package dev.gcscache.maven.extension;

import dev.gcscache.goals.rules.Rules;
import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.Listeners;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.report.Allowance;
import dev.gcscache.report.BuildReport;
import dev.gcscache.report.Outcome;
import dev.gcscache.report.TimedGoal;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Times every goal of the build, and writes the report at its end. */
final class GoalTimes {
    private final MavenSession session;
    private final Path top;
    private final Reporter reporter;
    private final Instant start;
    private final Map<MojoExecution, TimedGoal> running = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Queue<TimedGoal> all = new ConcurrentLinkedQueue<>();
    private volatile boolean usedCache;

    GoalTimes(MavenSession session, Path top, Reporter reporter) {
        this.session = session;
        this.top = top;
        this.reporter = reporter;
        this.start = MavenBuild.start(session);
    }

    void listen() {
        Listeners.before("mojoStarted", session, event -> {
            MojoExecution execution = event.getMojoExecution();
            String reason = DeclaredCaches.names(event.getProject(), execution, session)
                    ? "its declared cache was not used"
                    : execution.getPlugin().getKey().equals(ThisPlugin.KEY)
                            ? "it is a goal of the cache itself"
                            : Rules.whyNone(execution.getArtifactId(), execution.getGoal());
            TimedGoal goal = new TimedGoal(
                    event.getProject().getArtifactId(),
                    MavenGoal.nameOf(execution),
                    Duration.between(start, Instant.now()),
                    reason);
            goal.runInThisThread(SessionState.of(session));
            running.put(execution, goal);
            all.add(goal);
        });
        Listeners.before("mojoSucceeded", session, event -> end(event, false));
        Listeners.before("mojoFailed", session, event -> end(event, true));
    }

    private void end(ExecutionEvent event, boolean failed) {
        MojoExecution execution = event.getMojoExecution();
        Optional.ofNullable(running.remove(execution)).ifPresent(goal -> {
            goal.end(failed);
            if (Rules.mayHaveOne(execution.getArtifactId(), execution.getGoal())
                    && goal.reason().equals(Rules.whyNone(execution.getArtifactId(), execution.getGoal()))) {
                goal.offer(Allowance.ofGoal(execution.getPlugin().getKey(), execution.getGoal()));
            }
        });
    }

    Consumer<Outcome> readerFor(MojoExecution execution) {
        usedCache = true;
        TimedGoal goal = running.get(execution);
        return goal == null ? event -> {} : goal;
    }

    /** A build such as {@code mvn clean} leaves no report. */
    void writeReport(Optional<TimedGoal> repository) {
        MavenProject project = session.getTopLevelProject();
        Path folder = top.resolve("target").resolve("gcs-cache");
        try {
            if ((usedCache || all.stream().anyMatch(TimedGoal::wasLookedUp)) && project != null) {
                BuildReport.of(
                                project.getArtifactId(),
                                start,
                                !session.getResult().hasExceptions(),
                                Stream.concat(repository.stream(), all.stream()).toList())
                        .write(folder, MavenBuild.environment());
                reporter.info("The report is in " + folder.resolve("report.html"));
            }
        } catch (IOException | InvalidPathException e) {
            reporter.warn("Cannot write the report to " + folder + ": " + CacheException.reason(e) + ".");
        }
    }
}
