package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.agent.Libraries;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.inputs.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The variables and properties that a run asks for, of the JDK or of a library that binds them. */
public final class SettingReads {

    private static final Map<Role, Character> LETTERS = Map.of(
            Role.READS_SETTING,
            Libraries.READS,
            Role.BINDS_SETTINGS,
            Libraries.BINDS,
            Role.LISTS_SETTINGS,
            Libraries.LISTS,
            Role.PASSES_SETTINGS,
            Libraries.PASSES,
            Role.READS_AFRESH,
            Libraries.READS_AFRESH,
            Role.SCANS_CLASSES,
            Libraries.SCANS);

    private SettingReads() {}

    /** Tells the agent in the folder what the rule knows of libraries. */
    public static void prepare(Path folder, Rule rule) throws IOException {
        StringBuilder items = new StringBuilder();
        LETTERS.forEach((role, letter) -> rule.texts(role)
                .forEach(item -> items.append(letter).append(item).append('\0')));
        Files.writeString(folder.resolve(Libraries.FILE), items);
    }

    /** The set can be added to. */
    public static Set<Input> of(Observation seen) {
        Set<Input> all = new HashSet<>();
        seen.texts(Event.VARIABLE).forEach(name -> all.add(new Input.Setting(Input.Source.VARIABLE, name)));
        seen.texts(Event.PROPERTY).forEach(name -> all.add(new Input.Setting(Input.Source.PROPERTY, name)));
        seen.texts(Event.ALL_VARIABLES).forEach(none -> all.add(new Input.AllSettings(Input.Source.VARIABLE, false)));
        seen.texts(Event.ALL_PROPERTIES).forEach(none -> all.add(new Input.AllSettings(Input.Source.PROPERTY, false)));
        seen.texts(Event.SETTING).forEach(name -> all.add(new Input.SettingsLike(name, false)));
        seen.texts(Event.PREFIX).forEach(name -> all.add(new Input.SettingsLike(name, true)));
        return all;
    }
}
