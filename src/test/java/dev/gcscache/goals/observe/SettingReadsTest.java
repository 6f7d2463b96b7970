package dev.gcscache.goals.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.inputs.Input;
import dev.gcscache.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent in a JVM of its own, with a library that keeps a copy of the variables. */
class SettingReadsTest {

    private static final String COPY = Copy.class.getName();
    private static final Input ALL = new Input.AllSettings(Input.Source.VARIABLE, false);
    private static final Input USER = new Input.Setting(Input.Source.PROPERTY, "user.name");

    @TempDir
    Path root;

    private final List<Rule.Item> items = new ArrayList<>(List.of(
            new Rule.Item(Role.READS_SETTING, COPY + ".get", ""),
            new Rule.Item(Role.BINDS_SETTINGS, COPY + ".under", ""),
            new Rule.Item(Role.LISTS_SETTINGS, COPY + ".names", ""),
            new Rule.Item(Role.PASSES_SETTINGS, COPY + ".<init>", ""),
            new Rule.Item(Role.PASSES_SETTINGS, COPY + ".around user.name", "")));

    private final List<Path> own = new ArrayList<>();

    static final class Copy {

        private final Map<String, String> variables = new TreeMap<>();

        Copy() {
            System.getenv().entrySet().forEach(one -> variables.put(one.getKey(), one.getValue()));
        }

        String get(String name) {
            return variables.getOrDefault(name, "");
        }

        long under(String prefix) {
            return variables.keySet().stream()
                    .filter(name -> name.startsWith(prefix))
                    .count();
        }

        Set<String> names() {
            return variables.keySet();
        }

        void around(Runnable work) {
            System.getProperty("user.name");
            work.run();
        }
    }

    static final class Uses {

        private Uses() {}

        public static void main(String[] ways) {
            Copy copy = new Copy();
            for (String way : ways) {
                switch (way) {
                    case "get" -> copy.get("Shop.greeting-text");
                    case "under" -> copy.under("shop.limits[0]");
                    case "root" -> copy.under("");
                    case "names" -> copy.names();
                    case "view" -> System.getenv().entrySet().iterator();
                    case "logs" -> copy.around(() -> {});
                    default -> copy.around(() -> System.getProperty("user.name"));
                }
            }
        }
    }

    private Set<Input> reads(String... ways) throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        SettingReads.prepare(folder, new Rule(true, true, items, List.of()));
        new ChildJvm(root)
                .option(Observation.prepare(AgentJar.in(root), folder, own))
                .run(Uses.class, ways);
        return SettingReads.of(Observation.read(folder));
    }

    @Test
    void onlyWhatIsLookedUpInTheCopyCounts() throws Exception {
        assertThat(reads("get", "under", "logs"))
                .contains(new Input.SettingsLike("shopgreetingtext", false), new Input.SettingsLike("shoplimits", true))
                .doesNotContain(ALL, USER);
    }

    @ParameterizedTest
    @ValueSource(strings = {"root", "names", "view"})
    void whoeverTakesAllDependsOnAll(String way) throws Exception {
        assertThat(reads(way)).contains(ALL);
    }

    @Test
    void allCountsInAVersionThatLacksAKnownMethod() throws Exception {
        items.add(new Rule.Item(Role.READS_SETTING, COPY + ".find", ""));

        assertThat(reads()).contains(ALL);
    }

    @Test
    void theProjectsOwnCodeCountsThoughALibraryCallsIt() throws Exception {
        own.add(AgentJar.sourceOf(Uses.class));

        assertThat(reads("asks")).contains(USER);
    }

    @Test
    void aClassThatNamesALibrarysConstantAsksForIt() throws Exception {
        own.add(AgentJar.sourceOf(Uses.class));
        String unnamed = "nobody".repeat(2);
        items.add(new Rule.Item(Role.PASSES_SETTINGS, COPY + ".<clinit> user.name " + unnamed, ""));

        assertThat(reads())
                .contains(new Input.SettingsLike("username", false))
                .doesNotContain(new Input.SettingsLike(unnamed, false));
    }
}
