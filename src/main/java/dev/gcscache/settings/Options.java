package dev.gcscache.settings;

import dev.gcscache.machine.Environment;
import dev.gcscache.session.Build;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A goal's parameters as the user typed them, and the rules for reading them. A blank value is "not set". */
public final class Options {
    /** What turns the name of a parameter into that of its property. */
    public static final String PREFIX = "gcs-cache.";

    /** The parameters that are lists. A name means the same in every goal. */
    public static final Set<String> LISTS = Set.of(
            "directories",
            "includes",
            "excludes",
            "checksumFiles",
            "checksumExcludes",
            "checksumIgnores",
            "cacheableExecutions",
            "fallbackBranches",
            "members",
            "bindings",
            "goals.rerun",
            "repository.includes",
            "repository.excludes");

    /** Parameters that say the same thing in different ways. */
    private static final List<Set<String>> RIVALS = List.of(
            Set.of("keyConfigFile", "keyConfigUrl", "serverId"),
            Set.of("cacheableCommand", "cacheableExecutions"),
            Set.of("compression", "skipCompress"));

    /** Parameters in which a quote has a meaning of its own. */
    static final Set<String> VERBATIM = Set.of("cacheableCommand", "checksumValue");

    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"|'[^']*'");
    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) *([a-z]*)");

    private final Map<String, List<String>> values = new HashMap<>();

    /** Reads plain properties, such as those of a command line, in which commas separate the items of a list. */
    public static Options of(Map<String, String> properties) {
        Options options = new Options();
        properties.forEach((property, value) -> {
            if (property.startsWith(PREFIX)) {
                options.setText(property.substring(PREFIX.length()), value);
            }
        });
        return options;
    }

    /** The environment variable that stands for a parameter: {@code GCS_CACHE_BUCKET_URL} for {@code bucketUrl}. */
    public static String variable(String name) {
        return "GCS_CACHE_" + name.replaceAll("(?=[A-Z])|\\.", "_").toUpperCase(Locale.ROOT);
    }

    /** Takes those of the parameters that are not set from the environment. One that is set outranks its rivals there too. */
    public Options orFrom(Environment environment, Collection<String> names) {
        Set<String> taken = new HashSet<>(names);
        taken.removeIf(name -> Stream.concat(
                        Stream.of(name),
                        RIVALS.stream().filter(group -> group.contains(name)).flatMap(Set::stream))
                .anyMatch(other -> text(other) != null));
        for (String name : taken) {
            setText(name, Objects.toString(environment.get(variable(name)), ""));
        }
        return this;
    }

    /** Commas separate the items of a list. */
    public void setText(String name, String text) {
        setAll(name, LISTS.contains(name) ? Text.split(text, ',') : List.of(text));
    }

    public Options set(String name, @Nullable String value) {
        return setAll(name, Collections.singletonList(value));
    }

    /** Keeps the items without their surrounding spaces, and drops blank ones. */
    public Options setAll(String name, @Nullable List<? extends @Nullable String> items) {
        List<String> kept = new ArrayList<>();
        if (items != null) {
            for (String item : items) {
                String text = Text.stripToNull(item);
                if (text != null) {
                    kept.add(text);
                }
            }
        }
        values.put(name, VERBATIM.contains(name) ? List.copyOf(kept) : unquoted(kept));
        return this;
    }

    /** No shell reads .mvn/maven.config, so its quotes arrive here: around an item, or around a list that Maven has split. */
    private static List<String> unquoted(List<String> items) {
        String whole = String.join("\0", items);
        return (QUOTED.matcher(whole).matches() ? Text.split(unquoted(whole), '\0') : items)
                .stream().map(Options::unquoted).filter(item -> !item.isEmpty()).toList();
    }

    private static String unquoted(String text) {
        return (QUOTED.matcher(text).matches() ? text.substring(1, text.length() - 1) : text).strip();
    }

    public List<String> list(String name) {
        return values.getOrDefault(name, List.of());
    }

    public @Nullable String text(String name) {
        return list(name).isEmpty() ? null : list(name).get(0);
    }

    @Nullable
    Path path(String name, Build build) {
        String text = text(name);
        return text == null ? null : build.path(name, text);
    }

    /** {@code meaning} completes "Set it to ...". */
    public String required(String name, String meaning) {
        String text = text(name);
        if (text == null) {
            throw ConfigException.missing(name, meaning);
        }
        return text;
    }

    public boolean flag(String name, boolean fallback) {
        String text = text(name);
        if (text == null) {
            return fallback;
        } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return text.equalsIgnoreCase("true");
        }
        // skip is read before anything can check .mvn/maven.config.
        throw ConfigException.invalid(
                name,
                Secrets.masked(text),
                "is not a choice. Use true or false."
                        + (text.matches("\\S+\\s+-.+") ? " In .mvn/maven.config, write one option a line." : ""));
    }

    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        String text = text(name);
        if (text == null) {
            return Optional.empty();
        }
        List<String> names = new ArrayList<>();
        for (E choice : type.getEnumConstants()) {
            if (choice.name().equalsIgnoreCase(text)) {
                return Optional.of(choice);
            }
            names.add(Text.lower(choice));
        }
        throw ConfigException.invalid(name, text, "is not a choice. Use one of: " + String.join(", ", names) + ".");
    }

    public int number(String name, int min, int max, int fallback) {
        String text = text(name);
        if (text == null) {
            return fallback;
        } else if (text.matches("-?\\d{1,9}") && Integer.parseInt(text) >= min && Integer.parseInt(text) <= max) {
            return Integer.parseInt(text);
        }
        throw ConfigException.invalid(
                name, text, "is out of range. Use a whole number from " + min + " to " + max + ".");
    }

    public Optional<Duration> duration(String name) {
        Map<String, Long> units = Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
        long century = Duration.ofDays(36_500).toMillis();
        return amount(name, units, century, "is not a duration. Write it like 500ms, 30s, 10m, 2h or 14d.")
                .map(Duration::ofMillis);
    }

    public Optional<Long> size(String name) {
        Map<String, Long> units = Map.ofEntries(
                Map.entry("", 1L),
                Map.entry("b", 1L),
                Map.entry("kb", 1000L),
                Map.entry("mb", 1_000_000L),
                Map.entry("gb", 1_000_000_000L),
                Map.entry("tb", 1_000_000_000_000L),
                Map.entry("kib", 1L << 10),
                Map.entry("mib", 1L << 20),
                Map.entry("gib", 1L << 30),
                Map.entry("tib", 1L << 40));
        return amount(name, units, 1L << 60, "is not a size. Write it like 512MB or 2GiB.");
    }

    private Optional<Long> amount(String name, Map<String, Long> units, long max, String problem) {
        String text = text(name);
        if (text == null) {
            return Optional.empty();
        }
        Matcher matcher = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
        Long unit = matcher.matches() ? units.get(matcher.group(2)) : null;
        if (unit == null) {
            throw ConfigException.invalid(name, text, problem);
        }
        BigDecimal amount = new BigDecimal(matcher.group(1)).multiply(BigDecimal.valueOf(unit));
        return Optional.of(amount.min(BigDecimal.valueOf(max)).longValue());
    }

    /** Whether no value of these has an expression that Maven has yet to fill in. */
    boolean areResolved(List<String> names) {
        return names.stream().flatMap(name -> list(name).stream()).noneMatch(value -> value.contains("${"));
    }
}
