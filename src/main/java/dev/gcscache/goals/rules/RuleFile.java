package dev.gcscache.goals.rules;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Suggestions;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rules token by token, so that a mistake is told with its line. */
final class RuleFile {
    static final List<String> FIELDS = Stream.concat(
                    Stream.of(
                            "plugin",
                            "goals",
                            "execution",
                            "cache",
                            "unless",
                            "replace",
                            "independent",
                            "runsScripts",
                            "linkedInputs"),
                    Stream.of(Role.values()).map(Role::field))
            .toList();

    private static final Pattern METHOD = Pattern.compile("[\\w$.]+\\.[\\w$|]+");
    private static final Pattern CODE = Pattern.compile("[\\w$.]+\\.[\\w$<>]*\\*?( [^\\s\\x00]+)*+");

    private final JsonParser json;
    private final String file;

    /** A rule, and the executions that it is for. With no goal, it is for all of the plugin's. It may take the place of the built-in one. */
    record Scoped(
            String plugin, List<String> goals, @Nullable String execution, Rule rule, boolean replaces, String place) {
        boolean means(String key) {
            return key.equals(plugin) || key.endsWith(":" + plugin);
        }

        boolean covers(String key, String goal, String id) {
            return means(key)
                    && (goals.isEmpty() || goals.contains(goal))
                    && (execution == null || execution.equals(id));
        }
    }

    private RuleFile(JsonParser json, String file) {
        this.json = json;
        this.file = file;
    }

    /** {@code file} is empty for a built-in one. */
    static List<Scoped> parse(byte[] bytes, String file) throws IOException {
        try (JsonParser json = Json.parser(bytes)) {
            return new RuleFile(json, file).entries();
        } catch (JsonProcessingException e) {
            throw new ConfigException(
                    file + ", line "
                            + (e.getLocation() == null ? 1 : e.getLocation().getLineNr())
                            + ": this is not valid JSON. Check the commas, quotes and brackets there.",
                    e);
        }
    }

    private List<Scoped> entries() throws IOException {
        List<Scoped> entries = new ArrayList<>();
        expect(
                json.nextToken() == JsonToken.START_OBJECT,
                "the file is no JSON object. Write it like {\"rules\": [...]}.");
        for (String field = field(List.of("rules", "$schema"));
                field != null;
                field = field(List.of("rules", "$schema"))) {
            if (field.equals("rules")) {
                objects(() -> entries.add(entry()));
            } else {
                text();
            }
        }
        expect(json.nextToken() == null, "more text follows the JSON object. Put all rules into its one list.");
        return entries;
    }

    private Scoped entry() throws IOException {
        String place = place();
        String plugin = null;
        String execution = null;
        boolean cached = true;
        boolean runsScripts = false;
        boolean replaces = false;
        List<String> goals = new ArrayList<>();
        List<Rule.Item> items = new ArrayList<>();
        List<Rule.Condition> conditions = new ArrayList<>();
        for (String field = field(FIELDS); field != null; field = field(FIELDS)) {
            switch (field) {
                case "plugin" -> {
                    plugin = text();
                    expect(
                            plugin.matches("[^:@\\s]+(:[^:@\\s]+)?"),
                            "write the plugin as groupId:artifactId, without a version.");
                }
                case "goals" -> texts(goals::add);
                case "execution" -> execution = text();
                case "cache" -> cached = flag(field);
                case "replace" -> replaces = flag(field);
                case "independent" -> {
                    if (flag(field)) {
                        items.add(new Rule.Item(Role.ENVIRONMENT, Rule.INDEPENDENT, place));
                    }
                }
                case "runsScripts" -> runsScripts = flag(field);
                case "unless" -> objects(() -> conditions.add(condition()));
                default -> {
                    Role role = field.equals("linkedInputs") ? Role.INPUTS : Role.of(field);
                    texts(text -> items.add(item(role, text)));
                }
            }
        }
        if (plugin == null || (goals.isEmpty() && cached && !file.isEmpty())) {
            throw new ConfigException(place + ": the rule lacks "
                    + (plugin == null
                            ? "its plugin. Add \"plugin\": \"groupId:artifactId\"."
                            : "its goals. Add them, as in \"goals\": [\"generate\"]."));
        }
        return new Scoped(
                plugin,
                goals,
                execution,
                new Rule(cached, file.isEmpty() && !runsScripts, items, conditions),
                replaces,
                place);
    }

    private boolean flag(String field) throws IOException {
        expect(json.currentToken().isBoolean(), field + " is true or false, without quotes.");
        return json.getBooleanValue();
    }

    private Rule.Item item(Role role, String text) {
        expect(
                role != Role.ENVIRONMENT || Rule.ENVIRONMENTS.contains(text),
                Text.quote(text) + " is no environment. Use one of: " + String.join(", ", Rule.ENVIRONMENTS) + ".");
        boolean isHook = List.of(Role.READS_SETTING, Role.BINDS_SETTINGS, Role.LISTS_SETTINGS)
                .contains(role);
        expect(
                isHook
                        ? METHOD.matcher(text).matches()
                        : role != Role.PASSES_SETTINGS || CODE.matcher(text).matches(),
                Text.quote(text) + " names no method. Write it like com.acme.Config.get.");
        return new Rule.Item(role, text, file.isEmpty() ? "" : place());
    }

    private Rule.Condition condition() throws IOException {
        List<String> names = List.of("value", "file", "has", "lacks", "because");
        Map<String, String> fields = new HashMap<>();
        for (String field = field(names); field != null; field = field(names)) {
            fields.put(field, text());
        }
        String subject = fields.getOrDefault("file", fields.get("value"));
        String regex = fields.getOrDefault("has", fields.get("lacks"));
        String because = fields.get("because");
        if (subject == null || regex == null || because == null || fields.size() != 3) {
            throw mistake("a case of unless needs value or file, has or lacks, and because.");
        }
        try {
            return new Rule.Condition(
                    subject, fields.containsKey("file"), Pattern.compile(regex), fields.containsKey("has"), because);
        } catch (PatternSyntaxException e) {
            throw mistake(Text.quote(regex) + " is no regular expression: " + e.getDescription() + ". Correct it.");
        }
    }

    /** Moves to the value of the next field. Null at the end of the object. */
    private @Nullable String field(List<String> known) throws IOException {
        String name = json.nextFieldName();
        if (name != null && !known.contains(name)) {
            throw mistake(Text.quote(name) + " is not known here. "
                    + Suggestions.closest(name, known)
                            .map(meant -> "Write " + meant)
                            .orElse("Use one of: " + String.join(", ", known))
                    + ".");
        } else if (name != null) {
            json.nextToken();
        }
        return name;
    }

    private void objects(Tasks.Task each) throws IOException {
        String remedy = json.currentName() + " is a list of objects. Write it like [{...}].";
        expect(json.currentToken() == JsonToken.START_ARRAY, remedy);
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expect(json.currentToken() == JsonToken.START_OBJECT, remedy);
            each.run();
        }
    }

    /** One text stands for a list of it. */
    private void texts(Consumer<String> each) throws IOException {
        if (json.currentToken() != JsonToken.START_ARRAY) {
            each.accept(text());
            return;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            each.accept(text());
        }
    }

    private String text() throws IOException {
        expect(
                json.currentToken() == JsonToken.VALUE_STRING && !json.getText().isBlank(),
                "a text belongs here. Write it in double quotes.");
        return json.getText().strip();
    }

    private void expect(boolean right, String problem) {
        if (!right) {
            throw mistake(problem);
        }
    }

    private ConfigException mistake(String problem) {
        return new ConfigException(place() + ": " + problem);
    }

    private String place() {
        return file + ", line " + json.currentTokenLocation().getLineNr();
    }
}
