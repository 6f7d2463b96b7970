package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Versions of a module's two cached directories, {@code a} and {@code b}. */
final class Versions {
    static final String METADATA = "shop/metadata/main/deps.json";
    static final String CONTENT = "shop/content/main/deps/";

    private Versions() {}

    static Workspace machine(TestStore store) throws IOException {
        return cachingBoth(store.machine());
    }

    static Workspace cachingBoth(Workspace machine) {
        return machine.set("directories", "a", "b").set("restoreMode", "replace");
    }

    static Workspace write(Workspace machine, String version) throws IOException {
        for (String name : List.of("a", "b")) {
            machine.write(name + "/lib/data", (name + version).repeat(100)).write(name + "/only-" + version, version);
        }
        return machine;
    }

    /** Everything in the module, hidden leftovers included. */
    static Map<String, String> of(Workspace machine) throws IOException {
        return Trees.contents(machine.module());
    }

    /** Both directories with their modes and times. */
    static List<Map<String, String>> exactly(Workspace machine) throws IOException {
        return List.of(Trees.snapshot(machine.path("a")), Trees.snapshot(machine.path("b")));
    }

    /** What a new machine gets from the store. */
    static Map<String, String> loaded(TestStore store) throws IOException {
        Workspace reader = machine(store);
        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
        return of(reader);
    }

    /** Runs the steps at the same time, and throws the first failure. */
    static void together(List<Tasks.Task> steps) throws IOException {
        try (Tasks tasks = new Tasks("race", steps.size())) {
            for (Tasks.Task step : steps) {
                tasks.run(step);
            }
            tasks.finish();
        }
    }
}
