package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.agent.Event;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Judges each request that Testcontainers sent to Docker. Only what the run has made from a pinned image is no obstacle. */
final class Containers {
    private static final Pattern PINNED = Pattern.compile("(.+@)?sha256:\\p{XDigit}{64}");

    /** The version of Testcontainers settles these. */
    private static final Pattern HELPER = Pattern.compile("(.+/)?testcontainers/(ryuk|sshd|vnc-recorder):[\\d.]+");

    /** Testcontainers makes the rest of such a name up in each run. */
    private static final Pattern BUILT = Pattern.compile("(localhost/testcontainers/)[a-z\\d]{16}(:latest)?");

    /** These show nothing of what others have made, or only clean up. */
    private static final Pattern HARMLESS =
            Pattern.compile("GET /(_ping|info|version|images/(.+/)?json|networks(/bridge)?)"
                    + "|POST /(auth|(images|networks)/create|\\w+/prune)|\\w+ /exec/.*|DELETE /images/.*");

    private static final Pattern OF_ONE = Pattern.compile("\\w+ /(container|network)s/([^/]+)(/.*)?");
    private static final Pattern BIND = Pattern.compile("(.+):/[^:]*(?::([^:]*))?");

    private final Observation seen;
    private final RuleItems items;
    private final List<Obstacle> found = new ArrayList<>();

    /** The ids and names of the run's containers and networks. */
    private final Set<String> own = new HashSet<>();

    private record Request(String event, String line, List<String> query, JsonNode body) {
        static Request of(String event) {
            String[] lines = event.split("\n", 2);
            String[] parts = lines[0].replaceFirst(" /v[\\d.]+/", " /").split("[?&]", -1);
            try {
                return new Request(
                        event,
                        parts[0],
                        Stream.of(parts)
                                .skip(1)
                                .map(part -> URLDecoder.decode(part, UTF_8))
                                .toList(),
                        Json.parse(lines[1].isEmpty() ? "{}" : lines[1]));
            } catch (Json.MalformedException | IllegalArgumentException e) {
                return new Request(event, parts[0] + " in an unknown form", List.of(), Json.object());
            }
        }

        Stream<String> values(String name) {
            return query.stream()
                    .filter(one -> one.startsWith(name + "="))
                    .map(one -> one.substring(name.length() + 1));
        }
    }

    Containers(Observation seen, RuleItems items) {
        this.seen = seen;
        this.items = items;
    }

    /** Adds the files that a container could read to those that the run has read. */
    List<Obstacle> find() {
        List<Request> requests =
                seen.texts(Event.DOCKER_REQUEST).stream().map(Request::of).toList();
        if (!seen.texts(Event.DOCKER_SOUGHT).isEmpty()
                && seen.texts(Event.DOCKER_FOUND).isEmpty()) {
            add(Obstacle.Kind.NO_DOCKER, "", "Docker");
        } else if (!seen.texts(Event.DOCKER_SOUGHT).isEmpty() && requests.isEmpty()) {
            add(Obstacle.Kind.UNSEEN, "used a version of Testcontainers that the agent cannot follow", "Docker");
        }
        own.addAll(seen.texts(Event.DOCKER_ID));
        requests.stream()
                .filter(request -> request.line.matches("POST /(container|network)s/create"))
                .flatMap(request -> Stream.concat(request.values("name"), texts(request.body.path("Name"))))
                .forEach(own::add);
        requests.forEach(this::judge);
        return found;
    }

    private void judge(Request request) {
        Matcher one = OF_ONE.matcher(request.line);
        if (request.line.equals("POST /containers/create")) {
            created(request);
        } else if (request.line.equals("POST /build")
                && request.values("remote").findAny().isEmpty()) {
            // Its files are read in this JVM, but its steps may fetch anything.
            List<String> tags = request.values("t").toList();
            (tags.isEmpty() ? List.of("<none>") : tags).forEach(tag -> image(tag, request));
        } else if (request.line.equals("GET /containers/json")) {
            if (request.values("filters").noneMatch(filter -> filter.contains("org.testcontainers"))) {
                add(Obstacle.Kind.UNSEEN, "asked Docker for the containers of others", request.event);
            }
        } else if (!HARMLESS.matcher(request.line).matches()) {
            if (one.matches()) {
                used(one.group(1), one.group(2), request);
            } else {
                add(Obstacle.Kind.UNSEEN, "sent Docker the request " + request.line, request.event);
            }
        }
    }

    private void created(Request request) {
        String image = request.body.path("Image").asText();
        if (HELPER.matcher(image).matches()) {
            return;
        }
        image(image, request);
        JsonNode host = request.body.path("HostConfig");
        for (String bind : Json.texts(host.path("Binds"))) {
            Matcher parts = BIND.matcher(bind);
            boolean fits = parts.matches();
            mounted(
                    fits ? parts.group(1) : bind,
                    fits && Objects.toString(parts.group(2), "").matches("(.*,)?ro(,.*)?"),
                    request);
        }
        for (JsonNode mount : host.path("Mounts")) {
            texts(mount.path("Source"))
                    .forEach(source -> mounted(source, mount.path("ReadOnly").asBoolean(), request));
        }
        host.path("Devices").forEach(device -> mounted(device.path("PathOnHost").asText(), false, request));
        Stream.concat(texts(host.path("VolumesFrom")), texts(host.path("Links")))
                .forEach(other -> used("container", other.replaceAll("^/|:.*", ""), request));
        texts(host.path("NetworkMode"))
                .filter(mode -> !mode.matches("default|bridge|none"))
                .forEach(mode -> used("network", mode.replaceFirst("^container:", ""), request));
    }

    private void image(String image, Request request) {
        String item = BUILT.matcher(image).matches() ? BUILT.matcher(image).replaceFirst("$1*") : image;
        String plain = image.replaceFirst(":latest$", "");
        if (!PINNED.matcher(image).matches()
                && Stream.of(plain, plain + ":latest")
                        .noneMatch(name -> items.rule().names(Role.IMAGES, name))) {
            found.add(new Obstacle(Obstacle.Kind.IMAGE, item).by(seen.testsOf(request.event)));
        }
    }

    private void used(String kind, String name, Request request) {
        if (!own.contains(name)) {
            add(Obstacle.Kind.UNSEEN, "used the %s %s, which it did not make".formatted(kind, name), request.event);
        }
    }

    private void mounted(String source, boolean isReadOnly, Request request) {
        Path module = items.build().baseDir();
        Path path = LocalPaths.tryResolve(module, source).map(Path::normalize).orElse(null);
        if (path == null || !source.matches("(?s)(/|[A-Za-z]:).*")) {
            used("volume", source, request);
            return;
        }
        boolean inCheckout = items.checkout().holds(path);
        if (!items.ignoredFiles().test(path) && !isMadeByRun(path) && !(isReadOnly && inCheckout && addReads(path))) {
            add(Obstacle.Kind.MOUNT, inCheckout ? LocalPaths.relative(module, path) : source, request.event);
        }
    }

    private boolean isMadeByRun(Path path) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent)
                .anyMatch(one -> seen.before.getOrDefault(one, Event.NO_STATE) == Event.ABSENT
                        && seen.on(one).contains(Event.WROTE));
    }

    /** False where it holds more than can be counted, or something that is no file, such as a socket. */
    private boolean addReads(Path top) {
        try (Stream<Path> walk = Files.walk(top.toRealPath())) {
            List<Path> all = walk.limit(Event.LIMIT).toList();
            seen.addPath(Event.ASKED, top);
            all.forEach(
                    path -> seen.addPath(Files.isDirectory(path, NOFOLLOW_LINKS) ? Event.LISTED : Event.READ, path));
            return all.size() < Event.LIMIT
                    && all.stream()
                            .allMatch(path ->
                                    Files.isDirectory(path) || Files.isRegularFile(path) || Files.isSymbolicLink(path));
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    private void add(Obstacle.Kind kind, String subject, String event) {
        found.add(new Obstacle(kind, subject).by(seen.testsOf(event)));
    }

    /** Those of a list, or the one text. None is empty. */
    private static Stream<String> texts(JsonNode node) {
        return (node.isTextual() ? Stream.of(node.asText()) : Json.texts(node).stream())
                .filter(text -> !text.isEmpty());
    }
}
