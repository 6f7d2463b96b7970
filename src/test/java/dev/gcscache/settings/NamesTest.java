package dev.gcscache.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The branches of a build whose user has named none, or not the default one. */
class NamesTest {
    private Workspace machine;

    @BeforeEach
    void open(@TempDir Path temp) throws IOException {
        machine = new Workspace(temp).set("branch").inOneBuild().write(".git/HEAD", "0".repeat(40));
    }

    private void export(String variables) {
        for (String variable : variables.split(" ")) {
            String[] parts = variable.split("=", 2);
            machine.variable(parts[0], parts[1]);
        }
    }

    private String branches() {
        return String.join(" ", Names.branches(machine.options(), machine.build()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pr/7 unknown-branch old | _PR_NUMBER=7 _BASE_BRANCH=main
            pr/7 unknown-branch old | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=merge_group GITHUB_REF=refs/heads/gh-readonly-queue/main/pr-7-01ab
            pr/unknown unknown-branch old | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=pull_request_target GITHUB_REF=refs/heads/main
            event/workflow_run unknown-branch old | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=workflow_run GITHUB_REF=refs/heads/main
            unknown-branch old | GITHUB_ACTIONS=true GITHUB_REF=refs/heads/main
            unknown-branch old | BRANCH_NAME=feature
            unknown-branch old | CI=true
            """)
    void aPullRequestKeepsOutOfTheSharedBranch(String expected, String variables) {
        export(variables);
        machine.set("fallbackBranches", "old");

        assertThat(branches()).isEqualTo(expected);
        assertThat(machine.log().warnings()).isEmpty();
    }

    @Test
    void aPullRequestThatNamesTheSharedBranchWritesIt() {
        export("_PR_NUMBER=7");
        machine.set("branch", "unknown-branch");

        assertThat(branches()).isEqualTo("unknown-branch");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            main                     | BRANCH_NAME=main                   |              |
            master                   | BRANCH_NAME=master                 |              |
            pr/7 main                | _PR_NUMBER=7 _BASE_BRANCH=main     |              |
            pr/7 master              | _PR_NUMBER=7 _BASE_BRANCH=master   |              |
            pr/7                     | _PR_NUMBER=7                       |              |
            tags/v1                  | TAG_NAME=v1                        |              |
            detached                 | CI=true                            |              |
            unknown-branch           | BRANCH_NAME=main                   | detectBranch | false
            origin/main main         | CI=true                            | branch       | origin/main
            refs/heads/master master | CI=true                            | branch       | refs/heads/master
            refs/tags/v1             | CI=true                            | branch       | refs/tags/v1
            tags/v1 master           | TAG_NAME=v1                        | fallbackBranches | master
            feature main             | BRANCH_NAME=feature                | fallbackBranches | main
            main master              | BRANCH_NAME=main                   | fallbackBranches | master
            feature main master      | BRANCH_NAME=feature                |              |
            pr/7 next main master    | _PR_NUMBER=7 _BASE_BRANCH=next     |              |
            tags/v1 main             | TAG_NAME=v1 CI_DEFAULT_BRANCH=main |              |
            """)
    void whatMayBeABuildOfMainNeverReadsMasterByAGuess(String expected, String variables, String name, String value) {
        export(variables);
        if (name != null) {
            machine.set(name, value);
        }

        assertThat(String.join(" ", Names.branchesWithDefault(machine.options(), machine.build())))
                .isEqualTo(expected);
        assertThat(machine.log().text().contains("Name it in fallbackBranches"))
                .isEqualTo(!expected.matches(".*(main|master)"));
    }
}
