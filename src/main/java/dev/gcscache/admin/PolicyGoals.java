package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code iam-get}, {@code iam-set} and {@code iam-roles}. */
public final class PolicyGoals {
    public static final String ANY_ETAG = "none";

    private PolicyGoals() {}

    /** {@code etag} stands in for the file's. */
    public record SetRequest(
            StoreConfig store,
            @Nullable ObjectScope objects,
            Path file,
            @Nullable String etag,
            boolean allowPublic,
            boolean dryRun) {}

    /** Without a file, the policy goes to the log. */
    public static void get(StoreConfig store, @Nullable ObjectScope objects, @Nullable Path file, Build build) {
        byte[] json = Json.pretty(new PolicyEditor(store, objects, build).read());
        if (file != null) {
            LocalFiles.writeResult("policyFile", file, json);
            build.reporter().info("Wrote the policy to " + file);
        } else {
            build.reporter().output("The policy:\n" + new String(json, UTF_8).strip());
        }
    }

    public static void set(SetRequest request, Build build) {
        PolicyEditor editor = new PolicyEditor(request.store, request.objects, build);
        Policy wanted = Policy.read(request.file);
        if (request.objects != null) {
            wanted.grants().forEach(grant -> ObjectScope.checkRole("policyFile's role", grant.role()));
        }
        String etag = request.etag == null ? wanted.etag() : request.etag;
        editor.edit(request.dryRun, (policy, url) -> {
            if (etag != null
                    && !etag.equalsIgnoreCase(ANY_ETAG)
                    && !etag.equals(policy.etag())
                    && !wanted.changesFrom(policy).isEmpty()) {
                throw new CacheException("The policy of " + url + " has changed: its etag is "
                        + policy.etag() + ", not " + etag + ". Run iam-get and edit again, or set etag to " + ANY_ETAG
                        + " to overwrite it.");
            }
            List<Policy.Grant> standing = policy.grants();
            wanted.grants().stream()
                    .filter(grant -> Members.isPublic(grant.member()) && !standing.contains(grant))
                    .forEach(grant ->
                            Members.checkGrantable("policyFile's member", grant.member(), request.allowPublic));
            policy.takeBindingsOf(wanted);
        });
        editor.remindOfNewObjects();
    }

    public static void roles(StoreConfig store, Build build) {
        String bucket = PolicyEditor.bucketOf(store).bucket();
        List<JsonNode> roles = Session.run(
                store,
                build,
                "list the roles",
                session -> PolicyEditor.bucketIn(session).grantableRoles());
        build.reporter().info(Format.count(roles.size(), "role") + " can be granted on gs://" + bucket + ":");
        roles.stream()
                .sorted(Comparator.comparing(role -> role.path("name").asText()))
                .forEach(role -> {
                    String title = role.path("title").asText();
                    build.reporter().info(role.path("name").asText() + (title.isEmpty() ? "" : " (" + title + ")"));
                    Optional.ofNullable(Text.stripToNull(Json.text(role, "description")))
                            .ifPresent(text -> build.reporter().info("    " + text));
                });
    }
}
