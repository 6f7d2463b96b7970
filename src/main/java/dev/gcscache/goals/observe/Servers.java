package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the servers and host names that a run has used, and that are neither its own nor allowed by its rule. */
record Servers(Observation seen, Rule rule) {
    /** What an event names. The host is empty where the run gave an address, and the address where the name did not resolve. */
    private record Server(String event, String host, String address, String port) {
        static Server of(String event) {
            String[] words = event.split(" (?=\\d+$)", -1);
            int slash = words[0].lastIndexOf('/');
            return new Server(
                    event,
                    slash < 0 ? words[0] : words[0].substring(0, slash),
                    slash < 0 ? "" : words[0].substring(slash + 1),
                    words.length > 1 ? words[1] : "");
        }

        String name() {
            return (host.isEmpty() ? address : host) + (port.isEmpty() ? "" : ":" + port);
        }
    }

    /** Those that have answered, or may have. */
    List<Obstacle> reached() {
        List<Obstacle> found = new ArrayList<>();
        foreign(Event.CONNECTED).forEach(server -> found.add(obstacle(Obstacle.Kind.SERVER, server)));
        foreign(Event.RESOLVED)
                .filter(name -> !isLocal(name.address) && !isTried(name))
                .forEach(name -> found.add(obstacle(Obstacle.Kind.SERVER, name)));
        return found;
    }

    /** Those that refused each connection, and the names that did not resolve. */
    List<Obstacle> missing(Obstacle.Kind kind) {
        Stream<Server> names = foreign(Event.LOOKED_UP)
                .filter(name -> all(Event.RESOLVED).noneMatch(one -> one.host.equals(name.host)) && !isTried(name));
        return Stream.concat(foreign(Event.REFUSED), names)
                .map(server -> obstacle(kind, server))
                .toList();
    }

    /** Nobody listened on a socket that the file system never had, so only its absence counts. */
    void passOverAbsentSockets() {
        seen.paths.forEach((path, kinds) -> {
            if (kinds.contains(Event.DIALLED)
                    && seen.before.getOrDefault(path, Event.NO_STATE) == Event.ABSENT
                    && !Files.exists(path)) {
                kinds.remove(Event.DIALLED);
                kinds.add(Event.ASKED);
            }
        });
    }

    private Obstacle obstacle(Obstacle.Kind kind, Server server) {
        return new Obstacle(kind, server.name()).by(seen.testsOf(server.event));
    }

    private Stream<Server> all(char event) {
        return seen.texts(event).stream().map(Server::of);
    }

    private Stream<Server> foreign(char event) {
        return all(event).filter(server -> server.port.isEmpty() ? !isKnown(server.host) : !isKnown(server));
    }

    /** A name that led to a connection is judged with that. */
    private boolean isTried(Server name) {
        return Stream.concat(all(Event.CONNECTED), all(Event.REFUSED)).anyMatch(one -> one.host.equals(name.host));
    }

    private boolean isKnown(String host) {
        return host.equalsIgnoreCase("localhost")
                || seen.texts(Event.DOCKER_HOST).contains(host)
                || rule.names(Role.HOSTS, host)
                || rule.texts(Role.HOSTS).stream().anyMatch(item -> item.startsWith(host + ":"));
    }

    private boolean isKnown(Server server) {
        boolean local = isLocal(server.address);
        boolean atDocker = local
                || Stream.of(server.host, server.address)
                        .anyMatch(host -> seen.texts(Event.DOCKER_HOST).contains(host));
        return (local && seen.texts(Event.BOUND).contains(server.port))
                || (atDocker && seen.texts(Event.DOCKER_PORT).contains(server.port))
                || Stream.of(server.host, server.address, local ? "localhost" : "")
                        .anyMatch(host ->
                                rule.names(Role.HOSTS, host) || rule.names(Role.HOSTS, host + ":" + server.port));
    }

    /** The address is in digits, so nothing is looked up. */
    private static boolean isLocal(String address) {
        if (!address.matches("[\\d.]+|[\\p{XDigit}.]*:.*")) {
            return false;
        }
        try {
            InetAddress parsed = InetAddress.getByName(address);
            return parsed.isLoopbackAddress()
                    || parsed.isAnyLocalAddress()
                    || NetworkInterface.getByInetAddress(parsed) != null;
        } catch (IOException e) {
            return false;
        }
    }
}
