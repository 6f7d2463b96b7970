package dev.gcscache.session;

import static dev.gcscache.session.CiService.Fact.first;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.machine.Environment;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the branch on GitHub Actions, and on Gitea and Forgejo, which imitate it. Many events run as the default branch
 * whatever the job checks out. The variables decide whether a build may write the branch that they name; the event's
 * file only adds a number and a base, so no damage to it can lead there.
 */
final class GitHubEvent {
    /** Events whose reference is the code that they are about. */
    private static final Set<String> ABOUT_THEIR_REF =
            Set.of("push", "merge_group", "create", "release", "deployment", "deployment_status", "registry_package");

    /** Events about no code in particular, whose jobs often choose what to check out. */
    private static final Set<String> FREE_TO_CHOOSE = Set.of("schedule", "workflow_dispatch");

    private GitHubEvent() {}

    static Optional<Detected> detect(Environment environment, Path baseDir) {
        return service(environment)
                .flatMap(service -> first("GITHUB_REF", "GITHUB_REF_NAME", "GITHUB_BASE_REF")
                        .in(environment)
                        .map(ref -> detect(environment, baseDir, ref, service)));
    }

    private static Optional<String> service(Environment environment) {
        if (environment.get("FORGEJO_ACTIONS") != null) {
            return Optional.of("Forgejo Actions");
        } else if (environment.get("GITEA_ACTIONS") != null) {
            return Optional.of("Gitea Actions");
        }
        return first("GITHUB_ACTIONS").in(environment).map(set -> "GitHub Actions");
    }

    private static Detected detect(Environment environment, Path baseDir, String ref, String service) {
        String event = Objects.requireNonNullElse(environment.get("GITHUB_EVENT_NAME"), "push");
        Optional<String> base = first("GITHUB_BASE_REF").in(environment);
        Optional<String> number = Detected.pullRequestOf(ref);
        boolean pullRequest = base.isPresent() || number.isPresent() || event.startsWith("pull_request");
        boolean buildsRef = ABOUT_THEIR_REF.contains(event)
                || (FREE_TO_CHOOSE.contains(event)
                        && !GitHead.isElsewhere(baseDir, ref, environment.get("GITHUB_SHA")));
        Detected named = Detected.ref(ref, service);
        if (buildsRef && !pullRequest) {
            return named;
        }
        Optional<JsonNode> described = pullRequestIn(payload(environment));
        if (!pullRequest && described.isEmpty()) {
            // Not below pr/, which pull requests may write, because such a job may as well deploy main.
            return new Detected("event/" + event, named.branch(), service);
        }
        return Detected.pullRequest(
                number.or(() -> described.flatMap(GitHubEvent::number)).orElse(Detected.NO_NUMBER),
                base.or(() -> described.flatMap(GitHubEvent::base)).orElse(number.isEmpty() ? named.branch() : null),
                service);
    }

    /** What the event says of its pull request. That may be nothing: a run's list leaves out those from forks. */
    private static Optional<JsonNode> pullRequestIn(JsonNode payload) {
        if (payload.path("pull_request").isObject()) {
            return Optional.of(payload.path("pull_request"));
        } else if (payload.at("/issue/pull_request").isObject()) {
            return Optional.of(payload.path("issue"));
        }
        // The run for a push also lists pull requests, if any is open from its branch.
        return payload.at("/workflow_run/event").asText().startsWith("pull_request")
                ? Optional.of(payload.at("/workflow_run/pull_requests/0"))
                : Optional.empty();
    }

    private static Optional<String> number(JsonNode pullRequest) {
        return Optional.of(pullRequest.path("number").asText()).filter(number -> number.matches("\\d{1,18}"));
    }

    private static Optional<String> base(JsonNode pullRequest) {
        return Optional.ofNullable(Json.text(pullRequest.path("base"), "ref"))
                .filter(base -> ObjectNames.problem(base) == null);
    }

    static Optional<String> defaultBranch(Environment environment) {
        return Optional.ofNullable(environment.get("GITHUB_EVENT_PATH"))
                .map(file -> Json.text(payload(environment).path("repository"), "default_branch"));
    }

    private static JsonNode payload(Environment environment) {
        try {
            return Json.parse(Files.readAllBytes(Path.of(Objects.toString(environment.get("GITHUB_EVENT_PATH"), ""))));
        } catch (IOException | Json.MalformedException | InvalidPathException e) {
            return Json.object();
        }
    }
}
