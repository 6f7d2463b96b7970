package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Reviews the settings of a bucket that make a cache costly. */
record CostReview(JsonNode settings, String url, Checklist list) {
    /** The cold classes, and the days for which each bills an object at least. */
    private static final Map<String, Integer> COLD = Map.of("NEARLINE", 30, "COLDLINE", 90, "ARCHIVE", 365);

    void run() {
        storageClass();
        softDelete();
        versioning();
        expiry();
    }

    private List<JsonNode> rules(String action) {
        return settings.at("/lifecycle/rule")
                .valueStream()
                .filter(rule -> rule.at("/action/type").asText().equals(action))
                .toList();
    }

    /** The conditions of the rules that delete live objects, or old versions. */
    private List<JsonNode> deleting(boolean live) {
        return rules("Delete").stream()
                .map(rule -> rule.path("condition"))
                .filter(rule -> rule.path("isLive").asBoolean(live) == live)
                .toList();
    }

    private void storageClass() {
        String name = settings.path("storageClass").asText("STANDARD");
        if (COLD.containsKey(name)) {
            list.warn(
                    "storage class",
                    name + costOf(name) + " Run gcloud storage buckets update " + url
                            + " --default-storage-class=STANDARD");
        } else {
            list.ok("storage class", name);
        }
        rules("SetStorageClass").stream()
                .filter(rule -> rule.at("/condition/isLive").asBoolean(true))
                .map(rule -> rule.at("/action/storageClass").asText())
                .filter(COLD::containsKey)
                .distinct()
                .forEach(cold -> list.warn(
                        "storage class",
                        "a lifecycle rule moves objects to " + cold + costOf(cold)
                                + " Keep the cache out of that rule."));
    }

    private static String costOf(String cold) {
        return ", where each load pays a retrieval fee and each object is billed for at least " + COLD.get(cold)
                + " days.";
    }

    private void softDelete() {
        long seconds = settings.at("/softDeletePolicy/retentionDurationSeconds").asLong();
        if (seconds > 0) {
            list.warn(
                    "soft delete",
                    "on, so each replaced entry and staged part is billed for "
                            + Format.count(Duration.ofSeconds(seconds).toDays(), "more day")
                            + ". Run gcloud storage buckets update " + url + " --clear-soft-delete");
        } else {
            list.ok("soft delete", "off");
        }
    }

    private void versioning() {
        List<JsonNode> rules = deleting(false);
        if (!settings.at("/versioning/enabled").asBoolean()) {
            list.ok("versioning", "off");
        } else if (rules.stream().anyMatch(CostReview::reachesEveryOldVersion)) {
            list.ok("versioning", "on, and a lifecycle rule deletes old versions");
        } else {
            list.warn(
                    "versioning",
                    "on, and "
                            + (rules.isEmpty()
                                    ? "no lifecycle rule deletes old versions"
                                    : "the lifecycle rules miss some old versions")
                            + ", so what the cache replaces or deletes is still billed. Add a rule with daysSinceNoncurrentTime, or run gcloud storage buckets update "
                            + url + " --no-versioning");
        }
    }

    /** A deleted part or archive never gets a newer version, and an uncompressed file has no custom time. */
    private static boolean reachesEveryOldVersion(JsonNode rule) {
        return rule.path("numNewerVersions").asInt() == 0
                && !rule.has("daysSinceCustomTime")
                && rule.properties().stream()
                        .noneMatch(condition -> condition.getKey().endsWith("Before"));
    }

    private void expiry() {
        List<JsonNode> deleting = deleting(true);
        deleting.stream()
                .filter(rule -> rule.has("daysSinceCustomTime"))
                .findFirst()
                .ifPresentOrElse(
                        rule -> list.ok(
                                "lifecycle",
                                "entries expire after "
                                        + Format.count(
                                                rule.path("daysSinceCustomTime").asLong(), "idle day")),
                        () -> list.note(
                                "lifecycle",
                                (deleting.isEmpty() ? "no rule deletes anything" : "no rule goes by last use")
                                        + ". Add one with daysSinceCustomTime, or run prune now and then."));
    }
}
