package dev.gcscache.settings;

import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.machine.Environment;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads which of several jobs a build is, and refuses a shard whose work would be lost. */
final class ShardSettings {
    static final String NAME = "shard";

    private static final Pattern VALUE = Pattern.compile("(\\d{1,9})\\s*/\\s*(\\d{1,9})");

    private static final List<Service> SERVICES = List.of(
            new Service("CI_NODE_INDEX", "CI_NODE_TOTAL", 1),
            new Service("CIRCLE_NODE_INDEX", "CIRCLE_NODE_TOTAL", 0),
            new Service("BUILDKITE_PARALLEL_JOB", "BUILDKITE_PARALLEL_JOB_COUNT", 0));

    /** {@code first} is the index that the service gives its first job. */
    private record Service(String index, String total, int first) {}

    private ShardSettings() {}

    static @Nullable Shard read(Options options, Environment environment) {
        String text = options.text(NAME);
        if (text == null) {
            return null;
        } else if (!text.equalsIgnoreCase("auto")) {
            return parse(text, 1, NAME + " is " + Text.quote(text));
        }
        Service service = SERVICES.stream()
                .filter(one -> environment.get(one.index) != null)
                .findFirst()
                .orElseThrow(() -> new ConfigException(NAME + " is auto, but none of "
                        + SERVICES.stream().map(Service::index).collect(Collectors.joining(", "))
                        + " is set. Run the job in parallel, or write its number and the total, as in 2/4."));
        String value = environment.get(service.index) + "/" + Objects.toString(environment.get(service.total), "");
        return parse(value, service.first, service.index + " and " + service.total + " give " + Text.quote(value));
    }

    private static Shard parse(String value, int first, String source) {
        Matcher parts = VALUE.matcher(value);
        Shard shard = parts.matches()
                ? new Shard(Integer.parseInt(parts.group(1)) + 1 - first, Integer.parseInt(parts.group(2)))
                : null;
        if (shard == null || shard.number() < 1 || shard.number() > shard.total() || shard.total() > Shard.MAX) {
            throw new ConfigException(source + ", which names no job. Set " + NAME
                    + " to a number from 1 to the total and a total of at most " + Shard.MAX + ", as in 2/4.");
        }
        return shard;
    }

    /** {@code request} is empty where the cache of goals is off. */
    static void check(Shard shard, Optional<GoalsRequest> request) {
        request.map(ShardSettings::objection)
                .orElse(Optional.of("goals are not cached. Set goals=on."))
                .ifPresent(why -> {
                    throw new ConfigException("This job is " + shard + ", but " + why);
                });
    }

    private static Optional<String> objection(GoalsRequest request) {
        if (request.mode() != GoalsRequest.Mode.ON) {
            return Optional.of("goals is " + request.mode().name().toLowerCase(Locale.ROOT)
                    + ", which needs a whole run. Leave shard out, or set goals=on.");
        } else if (!request.usesBucket()) {
            return Optional.of(
                    "it has no store that the last job could read. Set bucketUrl, and do not build offline.");
        } else if (!request.writes()) {
            return Optional.of("it does not write to the bucket, so the last job would run its tests again."
                    + " Set goals.readOnly=false, or leave shard out.");
        }
        return switch (request.classes()) {
            case SELECTED -> Optional.empty();
            case IGNORED -> Optional.of("goals.testClasses is off, so no part could be stored. Set it to on.");
            case STORED ->
                Optional.of(request.branches().get(0) + " may be the default branch or a tag, where tests run whole."
                        + " Set goals.testClasses=on in the shards and in the last job. Then no whole run judges what you"
                        + " release, so a test that fails only after another one may go unseen.");
        };
    }
}
