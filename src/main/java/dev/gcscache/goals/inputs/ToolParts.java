package dev.gcscache.goals.inputs;

import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Input;
import dev.gcscache.machine.FileNames;
import dev.gcscache.report.Obstacle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Adds to a key what is known of a compiler, a generator or a check before it runs. */
public record ToolParts(RuleItems items, KeyParts parts) {
    /** The input that stands for all that a plugin may look up in Maven's memory. */
    public static final Input MODEL = new Input.Value("the project's model");

    /** These choose which goals and tests run. */
    private static final Pattern CHOICE = Pattern.compile("(?i)(it\\.)?test|.*skip.*");

    public void add() throws IOException {
        RuleParts declared = new RuleParts(items, parts);
        declared.add();
        // Others end at once where there is no source, but a check first starts its tool.
        if (!parts.hasFiles()
                && !items.isCheck()
                && items.rule().isBuiltIn()
                && items.rule().texts(Role.INPUTS).size()
                        > items.rule().ofUser().texts(Role.INPUTS).size()) {
            items.refuse(Obstacle.Kind.NO_INPUTS, "");
            return;
        }
        // This is asked again after the run, when the packages are there.
        items.obstacles().addAll(NodeInstall.obstacles(items));
        addEarlierFiles();
        addRewrittenFiles();
        new ClassPathParts(items, parts).add();
        EnvironmentParts machine = new EnvironmentParts(items, parts);
        if (!machine.add().isEmpty()) {
            machine.addLocale();
        }
        machine.addVariables();
        // A plugin can have the project injected, so its parameters do not tell whether it takes it.
        boolean knowsModel = items.rule().isBuiltIn()
                || items.rule().texts(Role.VALUES).stream().anyMatch(item -> item.contains("${project."));
        List<String> named = items.rule().texts(Role.ENVIRONMENT);
        if (named.contains("pom")) {
            parts.add(MODEL, items.goal().model().replaceFirst("(?s)\0.*", ""));
        } else if (!knowsModel
                || named.contains("model")
                || declared.unplaced().values().stream().anyMatch(one -> one.kind() == GoalHost.Kind.OBJECT)) {
            parts.add(MODEL, items.goal().model());
            items.goal().userProperties().forEach((name, value) -> {
                if (!isIncidental(name) && !items.rule().names(Role.IGNORE_VARIABLES, name)) {
                    parts.add(new Input.Setting(Input.Source.PROPERTY, name), value);
                }
            });
        }
    }

    /** A user's script may ask for any flag in a copy of them, where no look-up can be seen. */
    private boolean isIncidental(String flag) {
        return items.rule().isBuiltIn()
                ? IncidentalSettings.isProperty(flag) || CHOICE.matcher(flag).matches()
                : IncidentalSettings.isOfMaven(flag);
    }

    private void addRewrittenFiles() throws IOException {
        for (Area area : parts.outputs.areas().all()) {
            if (area.role() == Role.REWRITES && area.pattern() == null && parts.outputs.mayOwn(area.root())) {
                items.refuse(
                        Obstacle.Kind.CONDITION, "no goal has made " + area.root() + " anew since it changed that");
            }
        }
        for (String name : parts.outputs.files().keySet()) {
            if (parts.outputs.mayRewrite(name)) {
                parts.addRewritten(name);
            }
        }
    }

    /** A goal may build on what other goals of this build have put among its outputs. Those that it may replace come next. */
    private void addEarlierFiles() throws IOException {
        for (String name : parts.outputs.fromThisBuild()) {
            Path file = FileNames.resolve(items.build().baseDir(), name);
            if (parts.outputs.areas().has(Role.OUTPUTS, name) && Files.isRegularFile(file)) {
                parts.addFile(file);
            }
        }
    }
}
