package dev.gcscache.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.MissingNode;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsBucket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code grant} and {@code revoke}. */
public final class GrantGoals {
    private final Request request;
    private final Build build;
    private final PolicyEditor editor;

    /** What the {@code access} parameter can be. Writing takes reading in. */
    public enum Access {
        READ("roles/storage.objectViewer"),
        WRITE("roles/storage.objectUser");

        private final String role;

        Access(String role) {
            this.role = role;
        }
    }

    /** Members whose access is confined to an app, or to a branch of it. */
    public record Confined(
            List<String> members,
            List<Access> access,
            String app,
            @Nullable String branch,
            @Nullable Instant expires) {}

    /** {@code bindings} are on the {@code objects}, or else on the whole bucket. */
    public record Request(
            StoreConfig store,
            @Nullable Confined confined,
            List<Binding> bindings,
            @Nullable ObjectScope objects,
            boolean dryRun) {}

    public GrantGoals(Request request, Build build) {
        this.request = request;
        this.build = build;
        this.editor = new PolicyEditor(request.store, request.objects, build);
    }

    public void grant() {
        List<Policy.Grant> grants = new ArrayList<>();
        for (Binding binding : request.bindings) {
            binding.roles()
                    .forEach(role -> grants.add(new Policy.Grant(binding.member(), role, MissingNode.getInstance())));
        }
        for (String member : members()) {
            Confined confined = requireNonNull(request.confined);
            confined.access.forEach(access ->
                    grants.add(new Policy.Grant(member, access.role, condition().toJson(confined.expires))));
        }
        Collection<Policy.Grant> result =
                editor.edit(request.dryRun, (policy, url) -> grants.forEach(grant -> put(grant, policy)));
        // A narrower grant does not take a wider one away.
        heldIn(result)
                .filter(held -> !grants.contains(held))
                .forEach(held -> build.reporter().info("Also granted: " + held));
        editor.remindOfNewObjects();
        if (!request.dryRun
                && !members().isEmpty()
                && requireNonNull(request.confined).access.contains(Access.WRITE)) {
            createFolders();
        }
    }

    /** A writer may not create the folders above its prefixes: the role that allows that could also rename them. */
    private void createFolders() {
        try {
            Session.run(request.store, build, "create the folders", session -> {
                GcsBucket bucket = PolicyEditor.bucketIn(session);
                if (StoreException.tolerating(bucket::isHierarchical, false, StoreException.Kind.DENIED)) {
                    condition().roots().forEach(bucket::createFolder);
                }
                return true;
            });
        } catch (StoreException e) {
            build.reporter()
                    .warn("The grant stands, but a first store may be refused until its folders exist. "
                            + e.getMessage());
        }
    }

    /** A grant takes the place of the same one with another expiry. */
    private void put(Policy.Grant grant, Policy policy) {
        if (grant.isConditional()) {
            policy.remove(old -> old.isOf(grant.member())
                    && old.role().equals(grant.role())
                    && condition().isSame(old.condition())
                    && !old.condition().equals(grant.condition()));
        }
        policy.add(grant);
    }

    public void revoke() {
        Collection<Policy.Grant> result = editor.edit(
                request.dryRun,
                (policy, url) -> policy.remove(grant -> isNamedByBindings(grant) || isNamedByMembers(grant)));
        heldIn(result).forEach(grant -> build.reporter().info("Still granted: " + grant));
    }

    private Stream<Policy.Grant> heldIn(Collection<Policy.Grant> grants) {
        return grants.stream()
                .filter(grant -> Stream.concat(
                                members().stream(), request.bindings.stream().map(Binding::member))
                        .anyMatch(grant::isOf));
    }

    private boolean isNamedByBindings(Policy.Grant grant) {
        return request.bindings.stream()
                .anyMatch(binding -> grant.isOf(binding.member())
                        && (binding.roles().isEmpty()
                                || (binding.roles().contains(grant.role()) && !grant.isConditional())));
    }

    private boolean isNamedByMembers(Policy.Grant grant) {
        return members().stream().anyMatch(grant::isOf)
                && requireNonNull(request.confined).access.stream().anyMatch(access -> access.role.equals(grant.role()))
                && condition().covers(grant.condition());
    }

    private List<String> members() {
        return request.confined == null ? List.of() : request.confined.members;
    }

    private PrefixCondition condition() {
        Confined confined = requireNonNull(request.confined);
        return new PrefixCondition(editor.bucket(), confined.app, confined.branch);
    }
}
