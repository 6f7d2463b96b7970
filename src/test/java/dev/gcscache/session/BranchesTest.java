package dev.gcscache.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.settings.Names;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BranchesTest {
    private static final String COMMIT = "0123456789abcdef0123456789abcdef01234567";

    @TempDir
    Path temp;

    private Workspace machine;

    @BeforeEach
    void open() throws IOException {
        machine = new Workspace(temp)
                .set("branch")
                .set("detectBranch", "true")
                .write("../.git/HEAD", "ref: refs/heads/from-git\n");
    }

    private String branches() {
        return String.join(" ", Names.branches(machine.options(), machine.build()));
    }

    private void export(String variables) {
        for (String variable : variables.split(" ")) {
            machine.variable(
                    variable.substring(0, variable.indexOf('=')), variable.substring(variable.indexOf('=') + 1));
        }
    }

    /** Wherever a service tells the name of a pull request's own branch, that is main. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GitHub Actions  | feature/x | GITHUB_ACTIONS=true GITHUB_REF=refs/heads/feature/x GITHUB_BASE_REF=
            GitHub Actions  | tags/main | GITHUB_ACTIONS=true GITHUB_REF=refs/tags/main GITHUB_REF_NAME=main
            GitHub Actions  | pr/7 next | GITHUB_ACTIONS=true GITHUB_REF=refs/pull/7/merge GITHUB_HEAD_REF=main GITHUB_BASE_REF=next
            GitHub Actions  | pr/unknown main | GITHUB_ACTIONS=true GITHUB_REF=refs/heads/main GITHUB_BASE_REF=main
            GitLab CI       | feature/x | GITLAB_CI=true CI_COMMIT_BRANCH=feature/x
            GitLab CI       | tags/main | GITLAB_CI=true CI_COMMIT_TAG=main CI_COMMIT_REF_NAME=main
            GitLab CI       | pr/7 next | GITLAB_CI=true CI_COMMIT_REF_NAME=main CI_MERGE_REQUEST_IID=7 CI_MERGE_REQUEST_TARGET_BRANCH_NAME=next
            GitLab CI       | pr/7 next | GITLAB_CI=true CI_COMMIT_BRANCH=main CI_EXTERNAL_PULL_REQUEST_IID=7 CI_EXTERNAL_PULL_REQUEST_TARGET_BRANCH_NAME=next
            Jenkins         | feature/x | JENKINS_URL=x BRANCH_NAME=feature/x
            Jenkins         | feature/x | JENKINS_HOME=x GIT_BRANCH=origin/feature/x
            Jenkins         | tags/main | JENKINS_URL=x BRANCH_NAME=main TAG_NAME=main
            Jenkins         | pr/7 next | JENKINS_URL=x BRANCH_NAME=PR-7 CHANGE_BRANCH=main CHANGE_ID=7 CHANGE_TARGET=next
            Jenkins         | pr/7 next | JENKINS_URL=x GIT_BRANCH=main ghprbPullId=7 ghprbTargetBranch=next
            Jenkins         | pr/7 next | JENKINS_URL=x GIT_BRANCH=origin/main gitlabMergeRequestIid=7 gitlabTargetBranch=next
            Cloud Build     | feature/x | BRANCH_NAME=feature/x TAG_NAME= _PR_NUMBER=
            Cloud Build     | tags/main | TAG_NAME=main
            Cloud Build     | pr/7 next | BRANCH_NAME=main _PR_NUMBER=7 _BASE_BRANCH=next
            CircleCI        | feature/x | CIRCLECI=true CIRCLE_BRANCH=feature/x
            CircleCI        | tags/main | CIRCLECI=true CIRCLE_TAG=main
            CircleCI        | pr/7      | CIRCLECI=true CIRCLE_BRANCH=main CIRCLE_PR_NUMBER=7
            CircleCI        | main      | CIRCLECI=true CIRCLE_BRANCH=main CIRCLE_PULL_REQUEST=https://git.invalid/acme/shop/pull/7
            CircleCI        | pr/7      | CIRCLECI=true CIRCLE_BRANCH=pull/7/head
            Bitrise         | feature/x | BITRISE_IO=true BITRISE_GIT_BRANCH=feature/x
            Bitrise         | feature/x | BITRISE_IO=true BITRISE_GIT_BRANCH=feature/x BITRISE_PULL_REQUEST=false
            Bitrise         | tags/main | BITRISE_IO=true BITRISE_GIT_TAG=main
            Bitrise         | pr/7 next | BITRISE_IO=true BITRISE_GIT_BRANCH=main BITRISE_PULL_REQUEST=7 BITRISEIO_GIT_BRANCH_DEST=next
            Azure Pipelines | feature/x | TF_BUILD=True BUILD_SOURCEBRANCH=refs/heads/feature/x BUILD_SOURCEBRANCHNAME=x
            Azure Pipelines | tags/main | TF_BUILD=True BUILD_SOURCEBRANCH=refs/tags/main
            Azure Pipelines | pr/7      | TF_BUILD=True BUILD_SOURCEBRANCH=refs/pull/7/merge
            Azure Pipelines | pr/7 next | TF_BUILD=True SYSTEM_PULLREQUEST_PULLREQUESTID=7 SYSTEM_PULLREQUEST_TARGETBRANCH=refs/heads/next
            Azure Pipelines | pr/7 next | TF_BUILD=True SYSTEM_PULLREQUEST_PULLREQUESTID=991 SYSTEM_PULLREQUEST_PULLREQUESTNUMBER=7 SYSTEM_PULLREQUEST_TARGETBRANCH=next
            GitHub Actions  | pr/7 release/2 | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=merge_group GITHUB_REF=refs/heads/gh-readonly-queue/release/2/pr-7-0123abcd
            GitHub Actions  | pr/7 release/2 | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=push GITHUB_REF=refs/heads/gh-readonly-queue/release/2/pr-7-0123abcd
            GitHub Actions  | tags/v1   | GITHUB_ACTIONS=true GITHUB_EVENT_NAME=release GITHUB_REF=refs/tags/v1
            GitHub Actions  | main      | GITHUB_ACTIONS=true GITHUB_REF=refs/heads/main CODEBUILD_BUILD_ID=x CODEBUILD_WEBHOOK_TRIGGER=branch/other
            Gitea Actions   | pr/7 next | GITEA_ACTIONS=true GITHUB_ACTIONS=true GITHUB_REF=refs/pull/7/head GITHUB_BASE_REF=next
            Forgejo Actions | pr/unknown main | FORGEJO_ACTIONS=true GITEA_ACTIONS=true GITHUB_EVENT_NAME=pull_request_target GITHUB_REF=refs/heads/main
            GitLab CI       | pr/7 main | GITLAB_CI=true CI_MERGE_REQUEST_EVENT_TYPE=merge_train CI_COMMIT_REF_NAME=refs/merge-requests/7/train CI_MERGE_REQUEST_IID=7 CI_MERGE_REQUEST_TARGET_BRANCH_NAME=main
            Jenkins         | pr/7 main | JENKINS_URL=x GIT_BRANCH=origin/main GERRIT_CHANGE_NUMBER=7 GERRIT_BRANCH=main
            Jenkins         | pr/7 main | JENKINS_URL=x GERRIT_EVENT_TYPE=patchset-created GERRIT_CHANGE_NUMBER=7 GERRIT_BRANCH=main
            Jenkins         | pr/7 main | JENKINS_URL=x GERRIT_EVENT_TYPE=comment-added GERRIT_CHANGE_NUMBER=7 GERRIT_BRANCH=main
            Jenkins         | main      | JENKINS_URL=x GERRIT_EVENT_TYPE=change-merged GERRIT_CHANGE_NUMBER=7 GERRIT_BRANCH=main GERRIT_REFSPEC=refs/changes/07/7/2
            Jenkins         | next      | JENKINS_URL=x GERRIT_EVENT_TYPE=change-merged GERRIT_CHANGE_NUMBER=7 GERRIT_BRANCH=next GIT_BRANCH=origin/main
            Jenkins         | next      | JENKINS_URL=x GERRIT_EVENT_TYPE=ref-updated GERRIT_REFNAME=next GERRIT_BRANCH=main GIT_BRANCH=origin/main
            Jenkins         | tags/v1   | JENKINS_URL=x GERRIT_EVENT_TYPE=ref-updated GERRIT_REFNAME=refs/tags/v1 GIT_BRANCH=origin/main
            Jenkins         | pr/107    | JENKINS_URL=x GERRIT_EVENT_TYPE=ref-updated GERRIT_REFNAME=refs/changes/07/107/2 GIT_BRANCH=origin/main
            Jenkins         | feature/x | JENKINS_URL=x GIT_BRANCH=refs/remotes/origin/feature/x
            Jenkins         | pr/7 release/2 | JENKINS_URL=x GIT_BRANCH=origin/gh-readonly-queue/release/2/pr-7-0123abcd
            CircleCI        | pr/7 release/2 | CIRCLECI=true CIRCLE_BRANCH=gh-readonly-queue/release/2/pr-7-0123abcd
            Drone           | feature/x | DRONE=true DRONE_COMMIT_REF=refs/heads/feature/x DRONE_TARGET_BRANCH=feature/x
            Drone           | tags/main | DRONE=true DRONE_TAG=main DRONE_BRANCH=main
            Drone           | pr/7 main | DRONE=true DRONE_PULL_REQUEST=7 DRONE_BRANCH=main DRONE_TARGET_BRANCH=main
            Drone           | pr/7 main | DRONE=true DRONE_BUILD_EVENT=promote DRONE_COMMIT_REF=refs/pull/7/head DRONE_TARGET_BRANCH=main
            Drone           | pr/7 main | DRONE=true DRONE_BUILD_EVENT=promote DRONE_COMMIT_REF=refs/pull-requests/7/from DRONE_BRANCH=main
            Drone           | pr/unknown main | DRONE=true DRONE_BUILD_EVENT=pull_request DRONE_COMMIT_REF=refs/heads/main DRONE_BRANCH=main
            Woodpecker      | feature/x | CI=woodpecker CI_PIPELINE_EVENT=push CI_COMMIT_REF=refs/heads/feature/x CI_COMMIT_BRANCH=feature/x
            Woodpecker      | tags/main | CI=woodpecker CI_PIPELINE_EVENT=release CI_COMMIT_REF=refs/tags/main CI_COMMIT_BRANCH=main
            Woodpecker      | pr/7 main | CI=woodpecker DRONE=true CI_COMMIT_PULL_REQUEST=7 CI_COMMIT_BRANCH=main CI_COMMIT_TARGET_BRANCH=main
            Woodpecker      | pr/7 main | CI=true CI_SYSTEM_NAME=woodpecker CI_COMMIT_REF=refs/merge-requests/7/head CI_COMMIT_BRANCH=main
            Woodpecker      | pr/unknown main | CI=woodpecker CI_PIPELINE_EVENT=pull_request_closed CI_COMMIT_REF=refs/heads/main CI_COMMIT_BRANCH=main
            Buildkite       | feature/x | BUILDKITE=true BUILDKITE_PULL_REQUEST=false BUILDKITE_BRANCH=feature/x BUILDKITE_TAG=
            Buildkite       | tags/main | BUILDKITE=true BUILDKITE_PULL_REQUEST=false BUILDKITE_BRANCH=main BUILDKITE_TAG=main
            Buildkite       | pr/7 next | BUILDKITE=true BUILDKITE_PULL_REQUEST=7 BUILDKITE_BRANCH=main BUILDKITE_PULL_REQUEST_BASE_BRANCH=next
            Buildkite       | pr/7 release/2 | BUILDKITE=true BUILDKITE_PULL_REQUEST=false BUILDKITE_BRANCH=gh-readonly-queue/release/2/pr-7-0123abcd
            Bitbucket Pipelines | feature/x | BITBUCKET_BUILD_NUMBER=1 BITBUCKET_BRANCH=feature/x
            Bitbucket Pipelines | tags/main | BITBUCKET_BUILD_NUMBER=1 BITBUCKET_TAG=main
            Bitbucket Pipelines | pr/7 next | BITBUCKET_BUILD_NUMBER=1 BITBUCKET_BRANCH=main BITBUCKET_PR_ID=7 BITBUCKET_PR_DESTINATION_BRANCH=next
            Travis CI       | feature/x | TRAVIS=true TRAVIS_PULL_REQUEST=false TRAVIS_BRANCH=feature/x
            Travis CI       | tags/main | TRAVIS=true TRAVIS_PULL_REQUEST=false TRAVIS_BRANCH=main TRAVIS_TAG=main
            Travis CI       | pr/7 main | TRAVIS=true TRAVIS_PULL_REQUEST=7 TRAVIS_BRANCH=main
            CodeBuild       | feature/x | CODEBUILD_BUILD_ID=x CODEBUILD_WEBHOOK_TRIGGER=branch/feature/x
            CodeBuild       | tags/main | CODEBUILD_BUILD_ID=x CODEBUILD_WEBHOOK_TRIGGER=tag/main
            CodeBuild       | pr/7 next | CODEBUILD_BUILD_ID=x CODEBUILD_WEBHOOK_TRIGGER=pr/7 CODEBUILD_WEBHOOK_HEAD_REF=refs/heads/main CODEBUILD_WEBHOOK_BASE_REF=refs/heads/next
            CodeBuild       | pr/unknown next | CODEBUILD_BUILD_ID=x CODEBUILD_WEBHOOK_EVENT=PULL_REQUEST_UPDATED CODEBUILD_WEBHOOK_HEAD_REF=refs/heads/main CODEBUILD_WEBHOOK_BASE_REF=refs/heads/next
            CodeBuild       | pr/7      | CODEBUILD_BUILD_ID=x CODEBUILD_SOURCE_VERSION=pr/7
            CodeBuild       | pr/7      | CODEBUILD_BUILD_ID=x CODEBUILD_SOURCE_VERSION=refs/pull/7/head^{0123abcd}
            CodeBuild       | next      | CODEBUILD_BUILD_ID=x CODEBUILD_SOURCE_VERSION=refs/heads/next^{0123abcd}
            git             | from-git  | CODEBUILD_BUILD_ID=x CODEBUILD_SOURCE_VERSION=main
            git             | from-git  | JENKINS_URL=x
            """)
    void readsTheServicesVariables(String source, String expected, String variables) {
        export(variables);

        assertThat(branches()).isEqualTo(expected);
        assertThat(machine.log().text()).contains(", from " + source);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"{\"pull_request\":{\"number\":7}} | pr/7 main", "{} | pr/unknown main", "{ | pr/unknown main"})
    void aPullRequestThatRunsOnItsBaseStillHasItsOwnBranch(String event, String expected) throws IOException {
        export("GITHUB_ACTIONS=true GITHUB_REF=refs/heads/main GITHUB_BASE_REF=main");
        machine.write("event.json", event)
                .variable("GITHUB_EVENT_PATH", machine.path("event.json").toString());

        assertThat(branches()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pull_request_target | pr/7 next       | {"pull_request":{"number":7,"base":{"ref":"next"}}}
            pull_request        | pr/7 main       | {"action":"closed","pull_request":{"number":7,"merged":true}}
            issue_comment       | pr/7 main       | {"issue":{"number":7,"pull_request":{}}}
            workflow_run        | pr/7 next       | {"workflow_run":{"event":"pull_request","pull_requests":[{"number":7,"base":{"ref":"next"}}]}}
            workflow_run        | pr/unknown main | {"workflow_run":{"event":"pull_request","head_branch":"main","pull_requests":[]}}
            pull_request_target | pr/unknown main | {"pull_request":{"number":"../main","base":{"ref":"../x"}}}
            pull_request_target | pr/unknown main | {"pull_request":{"number":null,"base":{"ref":""}}}
            issue_comment       | event/issue_comment main       | {"issue":{"number":7,"pull_request":null}}
            workflow_run        | event/workflow_run main        | {"workflow_run":{"event":"push","pull_requests":[{"number":7}]}}
            check_suite         | event/check_suite main         | {"check_suite":{"head_branch":"main"}}
            status              | event/status main              | {}
            repository_dispatch | event/repository_dispatch main | {"client_payload":{"pull_request":{"number":7}}}
            not_invented_yet    | event/not_invented_yet main    | {}
            push                | main            | {"pull_request":{"number":7}}
            """)
    void anEventThatRunsAsMainWritesMainOnlyIfItIsAboutMain(String event, String expected, String payload)
            throws IOException {
        onMain(event, payload.getBytes(UTF_8));

        assertThat(branches()).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void anEventFileMayStartWithAByteOrderMark(Charset charset) throws IOException {
        onMain("issue_comment", "\uFEFF{\"issue\":{\"number\":7,\"pull_request\":{}}}".getBytes(charset));

        assertThat(branches()).isEqualTo("pr/7 main");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "[]", "null", "{\"issue\":{\"number\":7,", "{\"workflow_run\":7,\"issue\":[]}", "\0\0\0\0\0"
            })
    void aDamagedEventFileNeverLeadsToMain(String payload) throws IOException {
        onMain("issue_comment", payload.getBytes(UTF_8));
        assertThat(branches()).isEqualTo("event/issue_comment main");

        export("GITHUB_EVENT_NAME=workflow_run");
        assertThat(branches()).isEqualTo("event/workflow_run main");

        export("GITHUB_EVENT_NAME=pull_request_target");
        assertThat(branches()).isEqualTo("pr/unknown main");
    }

    @Test
    void aReviewTakesItsBaseFromTheEventFile() throws IOException {
        onMain("pull_request_review", "{\"pull_request\":{\"base\":{\"ref\":\"next\"}}}".getBytes(UTF_8));
        export("GITHUB_REF=refs/pull/7/merge");

        assertThat(branches()).isEqualTo("pr/7 next");
    }

    @ParameterizedTest
    @CsvSource({
        "schedule,ref: refs/heads/main,main",
        "schedule,ref: refs/heads/release/2,event/schedule main",
        "workflow_dispatch," + COMMIT + ",main",
        "workflow_dispatch,ref: refs/heads/.invalid,main",
        "workflow_dispatch,fedcba9876543210fedcba9876543210fedcba98,event/workflow_dispatch main"
    })
    void aJobThatChecksOutOtherCodeDoesNotWriteMain(String event, String head, String expected) throws IOException {
        onMain(event, "{}".getBytes(UTF_8));
        machine.write(".git/HEAD", head + "\n").variable("GITHUB_SHA", COMMIT);

        assertThat(branches()).isEqualTo(expected);
    }

    private void onMain(String event, byte[] payload) throws IOException {
        export("GITHUB_ACTIONS=true GITHUB_REF=refs/heads/main GITHUB_EVENT_NAME=" + event);
        machine.variable(
                "GITHUB_EVENT_PATH",
                Files.write(machine.path("event.json"), payload).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "CI=true,1",
        "TEAMCITY_VERSION=2025.1,1",
        "JENKINS_URL=x,1",
        "CI=False,0",
        "TERM=xterm,0",
        "CI=true DRONE=true DRONE_BRANCH=main,0"
    })
    void warnsOnceWhereACiBuildReliesOnHead(String variables, int warnings) {
        export(variables);
        machine.inOneBuild();

        branches();
        assertThat(machine.log().warnings())
                .hasSize(warnings)
                .allSatisfy(line -> assertThat(line).contains("HEAD may mislead", "Set branch"));

        branches();
        assertThat(machine.log().warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "ref: refs/heads/feature/größe,feature/größe",
        COMMIT + ",detached",
        "ref: refs/heads/.invalid,unknown-branch",
        "nonsense,unknown-branch"
    })
    void readsTheNearestGitHead(String head, String expected) throws IOException {
        machine.write(".git/HEAD", head + "\r\n");

        assertThat(branches()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "../.git/worktrees/w,ref: refs/heads/side,side",
        "ROOT/.git/worktrees/w,ref: refs/heads/side,side",
        "../.git/worktrees/w," + COMMIT + ",detached",
        "../gone,ref: refs/heads/side,unknown-branch"
    })
    void aWorktreeHasItsOwnHead(String gitDir, String head, String expected) throws IOException {
        machine.write("../.git/worktrees/w/HEAD", head + "\n")
                .write(".git", "gitdir: " + gitDir.replace("ROOT", temp.toString()) + "\n");

        assertThat(branches()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        ",true,pr/7 next main",
        "/mine/,true,mine main next",
        ",,pr/7 unknown-branch main next",
        "main,,main next"
    })
    void fallbacksComeLastAndOnce(String branch, String detect, String expected) {
        export("_PR_NUMBER=7 _BASE_BRANCH=next");
        machine.set("branch", branch).set("detectBranch", detect).set("fallbackBranches", "main", "next");

        assertThat(branches()).isEqualTo(expected);
    }
}
