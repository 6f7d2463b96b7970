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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds what a run has used and the agent cannot see into: servers, programs and native code. */
public record BlindSpots(Observation seen, Rule rule) {
    /** {@code isWhole} tells whether all of the run was observed. The list can be added to. */
    public List<Obstacle> find(boolean isWhole) {
        List<Obstacle> found = new ArrayList<>();
        seen.texts(Event.BLIND).forEach(what -> found.add(new Obstacle(Obstacle.Kind.UNSEEN, what)));
        if (!isWhole && found.isEmpty()) {
            found.add(new Obstacle(Obstacle.Kind.UNSEEN, "was not observed from its start to an orderly end"));
        }
        seen.texts(Event.PROGRAM).stream()
                .map(program -> program.replaceFirst(".*[/\\\\]", ""))
                .filter(name -> !rule.names(Role.PROGRAMS, name))
                .forEach(name -> found.add(new Obstacle(Obstacle.Kind.PROGRAM, name)));
        List<String> servers = seen.texts(Event.CONNECTED).stream()
                .flatMap(this::foreignServer)
                .toList();
        Stream<String> names = seen.texts(Event.RESOLVED).stream()
                .filter(host -> !host.equalsIgnoreCase("localhost")
                        && !isAllowed(host, "*")
                        && servers.stream().noneMatch(server -> server.startsWith(host + ":")));
        Stream.concat(servers.stream(), names).forEach(server -> found.add(new Obstacle(Obstacle.Kind.SERVER, server)));
        for (String event : seen.texts(Event.LOADED)) {
            // The event is a file's name, and the folders in which the JVM looked for it.
            List<String> words = Text.split(event, File.pathSeparatorChar);
            if (words.stream().skip(1).anyMatch(folder -> new File(folder, words.get(0)).exists())) {
                found.add(new Obstacle(Obstacle.Kind.UNSEEN, "loaded the native code in " + words.get(0)));
            }
        }
        return found;
    }

    private Stream<String> foreignServer(String event) {
        String host = event.substring(0, event.indexOf('/'));
        String address = event.substring(host.length() + 1, event.lastIndexOf(' '));
        String port = event.substring(event.lastIndexOf(' ') + 1);
        boolean local = isLocal(address);
        boolean fine = (local && (seen.texts(Event.BOUND).contains(port) || isAllowed("localhost", port)))
                || isAllowed(host, port)
                || isAllowed(address, port);
        return fine ? Stream.empty() : Stream.of((host.isEmpty() ? address : host) + ":" + port);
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
}
