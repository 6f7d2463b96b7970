package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Effect;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Entries of executions must open in every later release. Release 1.0.0 wrote the zip, and it is never made again. */
class FrozenExecutionsTest extends TwoProjects {
    @BeforeEach
    void fill() throws IOException {
        store.putAll("/format-2-executions.zip");
        first.configure("one", "spec", "@/api.yaml")
                .configure("one", "tool", "~/.m2/repository/a.jar")
                .machine
                .write("api.yaml", "paths: {}");
    }

    @Test
    void theKeyStillFitsAndTheEffectsAreReplayed() {
        first.machine.set("cacheName", "sources");

        assertThat(first.build()).contains("hit, restored 1 file");
        assertThat(first.machine.path("out/A.java")).hasContent("made");
        assertThat(first.additions)
                .containsExactly(
                        first.effect(Effect.Kind.SOURCES, "@/out", null),
                        first.effect(Effect.Kind.RESOURCES, "@/out", "static"),
                        first.effect(Effect.Kind.PROPERTY, "made", "@/out/A.java"));
    }

    @Test
    void anAttachedArtifactOfUnknownCoordinatesIsAMiss() {
        first.machine.set("cacheName", "attached");

        assertThat(first.build()).contains("miss, coordinates changed");
        assertThat(first.ran).containsExactly("one");
    }
}
