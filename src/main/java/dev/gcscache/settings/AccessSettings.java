package dev.gcscache.settings;

import dev.gcscache.admin.Binding;
import dev.gcscache.admin.DoctorGoal;
import dev.gcscache.admin.GrantGoals;
import dev.gcscache.admin.Members;
import dev.gcscache.admin.ObjectScope;
import dev.gcscache.admin.PolicyGoals;
import dev.gcscache.session.Build;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the parameters of the access goals and of {@code doctor}. */
final class AccessSettings {
    private AccessSettings() {}

    static GrantGoals.Request revoke(Options options, Build build) {
        StoreConfig store = StoreSettings.read(options, build);
        List<String> members = options.list("members").stream()
                .map(member -> Members.parse("members", member))
                .toList();
        List<Binding> bindings = Binding.parseAll(options.list("bindings"));
        if (members.isEmpty() && bindings.isEmpty()) {
            throw ConfigException.missing(
                    "members",
                    "who is meant, such as serviceAccount:ci@acme.iam.gserviceaccount.com (or set bindings)");
        } else if (members.isEmpty() && options.text("access") != null) {
            throw new ConfigException(
                    "access applies to members, and bindings name their own roles on the whole bucket. Set members, or remove access.");
        }
        ObjectScope objects = objects(options);
        if (objects != null && !members.isEmpty()) {
            throw new ConfigException(
                    "members are confined to an app on the whole bucket, so object and recursive do not apply. Use bindings, such as user:ann@example.com:legacyObjectReader.");
        }
        String branch = options.text("branch");
        GrantGoals.Confined confined = members.isEmpty()
                ? null
                : new GrantGoals.Confined(
                        members,
                        options.choice("access", GrantGoals.Access.class)
                                .map(List::of)
                                .orElse(List.of(GrantGoals.Access.values())),
                        Names.app(options, build),
                        branch == null ? null : Names.checked("branch", branch),
                        expires(options, build));
        return new GrantGoals.Request(store, confined, bindings, objects, options.flag("dryRun", false));
    }

    /** Whatever can be granted can be revoked, but not the reverse. */
    static GrantGoals.Request grant(Options options, Build build) {
        GrantGoals.Request request = revoke(options, build);
        boolean allowPublic = options.flag("allowPublic", false);
        for (Binding binding : request.bindings()) {
            Members.checkGrantable("bindings", binding.member(), allowPublic);
            if (request.objects() != null) {
                binding.roles().forEach(role -> ObjectScope.checkRole("bindings", role));
            }
            if (binding.roles().isEmpty()) {
                throw ConfigException.invalid(
                        "bindings",
                        binding.member(),
                        "has no role. Add one, as in " + binding.member()
                                + (request.objects() == null ? ":objectViewer." : ":legacyObjectReader."));
            } else if (options.text("expires") != null) {
                throw new ConfigException(
                        "expires applies to members, and bindings would stay for ever. Grant the bindings separately.");
            }
        }
        GrantGoals.Confined confined = request.confined();
        for (String member : confined == null ? List.<String>of() : confined.members()) {
            if (Members.isPublic(member)) {
                throw ConfigException.invalid(
                        "members",
                        member,
                        "cannot be confined to one app, since IAM allows no condition on a public member."
                                + " To open the whole bucket, set bindings to " + member
                                + ":objectViewer, and set allowPublic.");
            }
            Members.checkGrantable("members", member, allowPublic);
            if (options.text("access") == null) {
                throw ConfigException.missing("access", "read or write");
            }
        }
        return request;
    }

    private static @Nullable Instant expires(Options options, Build build) {
        String text = options.text("expires");
        if (text == null) {
            return null;
        }
        Instant time;
        try {
            if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
                time = LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
            } else {
                time = text.matches("\\d{4}-.*")
                        ? OffsetDateTime.parse(text).toInstant()
                        : Instant.now().plus(options.duration("expires").orElseThrow());
            }
        } catch (DateTimeParseException | ConfigException e) {
            throw ConfigException.invalid(
                    "expires", text, "is not a time. Write it like 14d, 2027-03-01 or 2027-03-01T12:00:00Z.");
        }
        if (time.isBefore(Instant.now())) {
            build.reporter().warn("expires is in the past, so the grant gives nothing.");
        }
        return time.truncatedTo(ChronoUnit.SECONDS);
    }

    /** Null where the goal is about the bucket. */
    static @Nullable ObjectScope objects(Options options) {
        String object = options.text("object");
        boolean recursive = options.flag("recursive", false);
        boolean allVersions = options.flag("allVersions", false);
        boolean continueOnError = options.flag("continueOnError", false);
        if (object == null && !recursive) {
            if (allVersions || continueOnError) {
                throw new ConfigException(
                        "allVersions and continueOnError apply to objects. Set object or recursive, or remove them to mean the bucket.");
            }
            return null;
        } else if (object != null && (object.contains("://") || object.chars().anyMatch(Character::isISOControl))) {
            throw ConfigException.invalid(
                    "object", object, "is not an object's name. Give the part that follows bucketUrl.");
        }
        String name = object == null ? "" : recursive ? Text.stripSlashes(object) : object;
        return new ObjectScope(name, recursive, allVersions, continueOnError);
    }

    static PolicyGoals.SetRequest setPolicy(Options options, Build build) {
        ObjectScope objects = objects(options);
        String etag = options.text("etag");
        if (objects != null && !objects.isSingle()) {
            if (etag != null && !etag.equalsIgnoreCase(PolicyGoals.ANY_ETAG)) {
                throw new ConfigException(
                        "Each object has an etag of its own, so etag cannot go with recursive or allVersions. Remove it.");
            }
            etag = PolicyGoals.ANY_ETAG;
        }
        return new PolicyGoals.SetRequest(
                StoreSettings.read(options, build),
                objects,
                build.path("policyFile", options.required("policyFile", "a file that iam-get or gsutil iam get wrote")),
                etag,
                options.flag("allowPublic", false),
                options.flag("dryRun", false));
    }

    static DoctorGoal.Request doctor(Options options, Build build, boolean cachesGoals) {
        return new DoctorGoal.Request(
                StoreSettings.read(options, build),
                Names.app(options, build),
                cachesGoals ? Names.branchesWithDefault(options, build) : Names.branches(options, build),
                options.text("cacheName") == null ? null : Names.cacheName(options, build),
                options.flag("readOnly", false),
                RepositorySettings.DEFAULT_NAME);
    }
}
