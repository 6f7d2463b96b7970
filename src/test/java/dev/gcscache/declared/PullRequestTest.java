package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With no branch set, the first project is a build of main and the second one of a pull request. */
class PullRequestTest extends TwoProjects {
    @BeforeEach
    void nameNoBranch() {
        first.machine.set("branch").variable("BRANCH_NAME", "main");
        second.machine.set("branch").variable("_PR_NUMBER", "7").variable("_BASE_BRANCH", "main");
    }

    @Test
    void aPullRequestRestoresWhatMainStored() {
        first.build();

        assertThat(second.build()).contains("hit", "metadata/unknown-branch/deps.json");
        assertThat(second.ran).isEmpty();
    }

    @Test
    void mainNeverRestoresWhatAPullRequestStored() throws IOException {
        second.step("one", project -> project.machine.write("out/A.java", "proposed"))
                .build();
        assertThat(store.names()).contains("shop/metadata/pr/7/deps.json").noneMatch(name -> name.contains("unknown"));

        first.build();
        assertThat(first.machine.path("out/A.java")).hasContent("made");
    }
}
