package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Text;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.List;

/** Finds what a run has used and the agent cannot see into: servers, programs and native code. */
public record BlindSpots(Observation seen, Rule rule) {
    /** Throws an {@link Obstacle} for the first. */
    public void check() {
        // Surefire passes a run whose report of the failure it could not write.
        if (!seen.texts(Event.FAILED).isEmpty()) {
            throw new Obstacle.Thrown(Obstacle.Kind.CONDITION, "a test failed");
        }
        for (String what : seen.texts(Event.BLIND)) {
            throw new Obstacle.Thrown(Obstacle.Kind.UNSEEN, what);
        }
        if (!seen.isWhole() || seen.testClasses().isEmpty()) {
            throw new Obstacle.Thrown(Obstacle.Kind.UNSEEN, "was not observed from its start to an orderly end");
        }
        for (String program : seen.texts(Event.PROGRAM)) {
            String name = program.replaceFirst(".*[/\\\\]", "");
            if (!rule.names(Role.PROGRAMS, name)) {
                throw new Obstacle.Thrown(Obstacle.Kind.PROGRAM, name);
            }
        }
        seen.texts(Event.CONNECTED).forEach(this::checkServer);
        for (String host : seen.texts(Event.RESOLVED)) {
            if (!host.equalsIgnoreCase("localhost") && !isAllowed(host, "*")) {
                throw new Obstacle.Thrown(Obstacle.Kind.SERVER, host);
            }
        }
        seen.texts(Event.LOADED).forEach(BlindSpots::checkLibrary);
    }

    private void checkServer(String event) {
        String host = event.substring(0, event.indexOf('/'));
        String address = event.substring(host.length() + 1, event.lastIndexOf(' '));
        String port = event.substring(event.lastIndexOf(' ') + 1);
        boolean local = isLocal(address);
        if (!(local && seen.texts(Event.BOUND).contains(port))
                && !isAllowed(host, port)
                && !isAllowed(address, port)
                && !(local && isAllowed("localhost", port))) {
            throw new Obstacle.Thrown(Obstacle.Kind.SERVER, (host.isEmpty() ? address : host) + ":" + port);
        }
    }

    private boolean isAllowed(String host, String port) {
        return rule.names(Role.HOSTS, host)
                || rule.names(Role.HOSTS, host + ":" + port)
                || (port.equals("*") && rule.texts(Role.HOSTS).stream().anyMatch(item -> item.startsWith(host + ":")));
    }

    /** The address is in digits, so nothing is looked up. */
    private static boolean isLocal(String address) {
        try {
            InetAddress parsed = InetAddress.getByName(address);
            return !address.isEmpty()
                    && (parsed.isLoopbackAddress()
                            || parsed.isAnyLocalAddress()
                            || NetworkInterface.getByInetAddress(parsed) != null);
        } catch (IOException e) {
            return false;
        }
    }

    /** The event is a file's name, and the folders in which the JVM looked for it. */
    private static void checkLibrary(String event) {
        List<String> words = Text.split(event, File.pathSeparatorChar);
        if (words.stream().skip(1).anyMatch(folder -> new File(folder, words.get(0)).exists())) {
            throw new Obstacle.Thrown(Obstacle.Kind.UNSEEN, "loaded the native code in " + words.get(0));
        }
    }
}
