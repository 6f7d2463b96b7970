package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An IAM policy. It is edited as JSON, so that whatever an edit does not touch stays as it came. */
final class Policy {
    private final ObjectNode json;

    /** One member in one role, under a condition or under none. */
    record Grant(String member, String role, JsonNode condition) {
        boolean isConditional() {
            return condition.isObject();
        }

        /** Email addresses and domains have no letter case; other identifiers do. */
        boolean isOf(String other) {
            return other.contains("://") ? member.equals(other) : member.equalsIgnoreCase(other);
        }

        @Override
        public String toString() {
            return member + " " + role
                    + (isConditional()
                            ? " if " + condition.path("expression").asText() + " ("
                                    + condition.path("title").asText() + ")"
                            : "");
        }
    }

    Policy(ObjectNode json) {
        this.json = json.deepCopy();
    }

    /** Reads a file of {@code gsutil iam get} or of {@code iam-get}. */
    static Policy read(Path file) {
        String problem;
        try {
            Policy policy = new Policy(Json.parse(Files.readAllBytes(file)));
            problem = policy.problem();
            if (problem == null) {
                return policy;
            }
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot read policyFile: " + CacheException.reason(e)
                            + ". Give the path of a file that iam-get wrote.",
                    e);
        } catch (Json.MalformedException e) {
            problem = e.problem();
        }
        throw ConfigException.invalid("policyFile", file.toString(), problem + ". Start from what iam-get writes.");
    }

    /** A misspelt field must not pass for an absent one: that would clear the policy, or widen a grant. */
    private @Nullable String problem() {
        if (json.toString().contains("\uFFFD")) {
            return "has characters that are neither UTF-8 nor UTF-16";
        }
        // An empty policy is written without bindings.
        if (!json.path("bindings").isArray()
                && (json.has("bindings")
                        || !json.has("etag")
                        || !hasOnly(json, "etag", "version", "kind", "resourceId"))) {
            return "has no list of \"bindings\"";
        }
        for (JsonNode binding : json.path("bindings")) {
            if (!binding.path("role").isTextual()
                    || !binding.path("members").isArray()
                    || !binding.path("members").valueStream().allMatch(JsonNode::isTextual)) {
                return "has a binding without a \"role\" or a list of \"members\"";
            } else if (!hasOnly(binding, "role", "members", "condition")
                    || (binding.has("condition")
                            && !binding.at("/condition/expression").isTextual())) {
                return "has a binding with more than a \"role\", \"members\" and a \"condition\" with an \"expression\"";
            }
        }
        return null;
    }

    private static boolean hasOnly(JsonNode object, String... fields) {
        return object.propertyStream().map(Map.Entry::getKey).allMatch(List.of(fields)::contains);
    }

    @Nullable
    String etag() {
        return Text.stripToNull(Json.text(json, "etag"));
    }

    List<Grant> grants() {
        List<Grant> grants = new ArrayList<>();
        for (JsonNode binding : json.path("bindings")) {
            Json.texts(binding.path("members")).forEach(member -> grants.add(grant(binding, member)));
        }
        return grants;
    }

    private static Grant grant(JsonNode binding, String member) {
        return new Grant(member, binding.path("role").asText(), binding.path("condition"));
    }

    void add(Grant grant) {
        ArrayNode members = null;
        for (JsonNode binding : json.path("bindings")) {
            if (grant(binding, grant.member).equals(grant)) {
                if (Json.texts(binding.path("members")).stream().anyMatch(grant::isOf)) {
                    return;
                }
                members = binding.withArrayProperty("members");
            }
        }
        if (members == null) {
            ObjectNode binding = json.withArrayProperty("bindings").addObject().put("role", grant.role);
            if (grant.isConditional()) {
                binding.set("condition", grant.condition);
            }
            members = binding.putArray("members");
        }
        members.add(grant.member);
    }

    void remove(Predicate<Grant> doomed) {
        json.withArrayProperty("bindings").removeIf(binding -> {
            ArrayNode members = binding.withArrayProperty("members");
            int before = members.size();
            return members.removeIf(member -> doomed.test(grant(binding, member.asText())))
                            .isEmpty()
                    && before > 0;
        });
    }

    void takeBindingsOf(Policy other) {
        json.set("bindings", other.json.deepCopy().withArrayProperty("bindings"));
    }

    /** What differs from an earlier policy, as lines that start with - or +. */
    List<String> changesFrom(Policy earlier) {
        List<Grant> before = earlier.grants();
        List<Grant> after = grants();
        return Stream.concat(
                        before.stream().filter(grant -> !after.contains(grant)).map(grant -> "- " + grant),
                        after.stream().filter(grant -> !before.contains(grant)).map(grant -> "+ " + grant))
                .toList();
    }

    ObjectNode toRequest() {
        return json.deepCopy();
    }

    /** As {@code gsutil iam get} prints it. */
    JsonNode toFile() {
        return sorted(json.deepCopy().retain("bindings", "etag"));
    }

    private static JsonNode sorted(JsonNode node) {
        if (node.isObject()) {
            ObjectNode object = Json.object();
            node.propertyStream()
                    .sorted(Map.Entry.comparingByKey())
                    .forEach(field -> object.set(field.getKey(), sorted(field.getValue())));
            return object;
        } else if (node.isArray()) {
            ArrayNode array = Json.object().arrayNode();
            node.forEach(item -> array.add(sorted(item)));
            return array;
        }
        return node;
    }
}
