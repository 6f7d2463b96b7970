package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds what a run has used and the agent cannot see into: servers, containers, programs and native code. {@code isWhole} tells whether
 * all of the run was observed. The lists can be added to.
 */
public record BlindSpots(Observation seen, Rule rule) {
    /** For a goal that is no test. Its output may lack what it could not fetch. */
    public List<Obstacle> find(boolean isWhole) {
        List<Obstacle> found = ofAnyRun(isWhole);
        found.addAll(new Servers(seen, rule).missing(Obstacle.Kind.SERVER));
        seen.texts(Event.DOCKER_SOUGHT)
                .forEach(docker -> found.add(new Obstacle(Obstacle.Kind.UNSEEN, "used Testcontainers")));
        return found;
    }

    /** Tests that pass without a server do not need it, but a skip may be their answer to its absence. */
    public List<Obstacle> findOfTests(boolean isWhole, boolean hasSkips, RuleItems items) {
        List<Obstacle> found = ofAnyRun(isWhole);
        Servers servers = new Servers(seen, rule);
        if (hasSkips) {
            found.addAll(servers.missing(Obstacle.Kind.MISSING_SERVER));
        } else {
            servers.passOverAbsentSockets();
        }
        found.addAll(new Containers(seen, items).find());
        return found;
    }

    private List<Obstacle> ofAnyRun(boolean isWhole) {
        List<Obstacle> found = new ArrayList<>();
        seen.texts(Event.BLIND).forEach(what -> found.add(unseen(what, what)));
        // A log that is full has no end either.
        if (!isWhole && seen.texts(Event.BLIND).stream().noneMatch(what -> what.startsWith("used more "))) {
            found.add(new Obstacle(Obstacle.Kind.UNSEEN, "was not observed from its start to an orderly end"));
        }
        for (String program : seen.texts(Event.PROGRAM)) {
            String name = program.replaceFirst("(?s).*[/\\\\]", "");
            if (!rule.names(Role.PROGRAMS, name)) {
                found.add(new Obstacle(Obstacle.Kind.PROGRAM, name).by(seen.testsOf(program)));
            }
        }
        found.addAll(new Servers(seen, rule).reached());
        for (String event : seen.texts(Event.LOADED)) {
            // The event is a file's name, and the folders in which the JVM looked for it.
            List<String> words = Text.split(event, File.pathSeparatorChar);
            if (words.stream().skip(1).anyMatch(folder -> new File(folder, words.get(0)).exists())) {
                found.add(unseen("loaded the native code in " + words.get(0), event));
            }
        }
        return found;
    }

    private Obstacle unseen(String what, String event) {
        return new Obstacle(Obstacle.Kind.UNSEEN, what).by(seen.testsOf(event));
    }
}
