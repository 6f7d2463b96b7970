package dev.gcscache.session;

import static dev.gcscache.session.CiService.Fact.NONE;
import static dev.gcscache.session.CiService.Fact.first;
import static dev.gcscache.session.CiService.Fact.matching;

import dev.gcscache.machine.Environment;
import dev.gcscache.session.CiService.Fact;
import java.util.List;
import java.util.Optional;

/** The table of CI services whose variables alone tell the branch. */
final class CiVariables {
    /** A service comes before any that it imitates, or whose machines it may borrow. */
    private static final List<CiService> SERVICES = List.of(
            new CiService(
                    "GitLab CI",
                    first("GITLAB_CI"),
                    first("CI_MERGE_REQUEST_IID", "CI_EXTERNAL_PULL_REQUEST_IID"),
                    NONE,
                    first("CI_MERGE_REQUEST_TARGET_BRANCH_NAME", "CI_EXTERNAL_PULL_REQUEST_TARGET_BRANCH_NAME"),
                    first("CI_COMMIT_TAG"),
                    first("CI_COMMIT_BRANCH", "CI_COMMIT_REF_NAME")),
            new CiService(
                    "CircleCI",
                    first("CIRCLECI"),
                    // Forks only. CIRCLE_PULL_REQUEST is also set on main while a pull request from main is open.
                    matching("CIRCLE_BRANCH", "pull/(\\d+).*").or(first("CIRCLE_PR_NUMBER")),
                    NONE,
                    NONE,
                    first("CIRCLE_TAG"),
                    first("CIRCLE_BRANCH")),
            new CiService(
                    "Bitrise",
                    first("BITRISE_IO"),
                    first("BITRISE_PULL_REQUEST"),
                    NONE,
                    first("BITRISEIO_GIT_BRANCH_DEST"),
                    first("BITRISE_GIT_TAG"),
                    first("BITRISE_GIT_BRANCH")),
            new CiService(
                    "Azure Pipelines",
                    first("TF_BUILD"),
                    first("SYSTEM_PULLREQUEST_PULLREQUESTNUMBER", "SYSTEM_PULLREQUEST_PULLREQUESTID"),
                    NONE,
                    first("SYSTEM_PULLREQUEST_TARGETBRANCH"),
                    NONE,
                    first("BUILD_SOURCEBRANCH")),
            new CiService(
                    "Woodpecker",
                    matching("CI", "woodpecker").or(matching("CI_SYSTEM_NAME", "woodpecker")),
                    first("CI_COMMIT_PULL_REQUEST"),
                    matching("CI_PIPELINE_EVENT", "pull_request.*").or(matching("CI_BUILD_EVENT", "pull_request")),
                    first("CI_COMMIT_TARGET_BRANCH", "CI_COMMIT_BRANCH"),
                    first("CI_COMMIT_TAG"),
                    first("CI_COMMIT_REF", "CI_COMMIT_BRANCH")),
            new CiService(
                    "Drone",
                    first("DRONE"),
                    first("DRONE_PULL_REQUEST"),
                    matching("DRONE_BUILD_EVENT", "pull_request"),
                    first("DRONE_TARGET_BRANCH", "DRONE_BRANCH"),
                    first("DRONE_TAG"),
                    // When a pull request's build is promoted, only the reference tells.
                    first("DRONE_COMMIT_REF", "DRONE_BRANCH")),
            new CiService(
                    "Buildkite",
                    first("BUILDKITE"),
                    first("BUILDKITE_PULL_REQUEST"),
                    NONE,
                    first("BUILDKITE_PULL_REQUEST_BASE_BRANCH"),
                    first("BUILDKITE_TAG"),
                    first("BUILDKITE_BRANCH")),
            new CiService(
                    "Bitbucket Pipelines",
                    first("BITBUCKET_BUILD_NUMBER"),
                    first("BITBUCKET_PR_ID"),
                    NONE,
                    first("BITBUCKET_PR_DESTINATION_BRANCH"),
                    first("BITBUCKET_TAG"),
                    first("BITBUCKET_BRANCH")),
            new CiService(
                    "Travis CI",
                    first("TRAVIS"),
                    first("TRAVIS_PULL_REQUEST"),
                    NONE,
                    first("TRAVIS_BRANCH"),
                    first("TRAVIS_TAG"),
                    first("TRAVIS_BRANCH")),
            new CiService(
                    "Jenkins' Gerrit Trigger",
                    // A merged change still has its number.
                    matching("GERRIT_EVENT_TYPE", "change-merged"),
                    NONE,
                    NONE,
                    NONE,
                    NONE,
                    first("GERRIT_BRANCH")),
            new CiService(
                    "Jenkins' Gerrit Trigger",
                    matching("GERRIT_EVENT_TYPE", "ref-updated"),
                    matching("GERRIT_REFNAME", "refs/changes/\\d+/(\\d+)/.*"),
                    NONE,
                    NONE,
                    NONE,
                    first("GERRIT_REFNAME")),
            new CiService(
                    "Jenkins",
                    first("JENKINS_URL", "JENKINS_HOME"),
                    first("CHANGE_ID", "ghprbPullId", "gitlabMergeRequestIid", "GERRIT_CHANGE_NUMBER"),
                    NONE,
                    first("CHANGE_TARGET", "ghprbTargetBranch", "gitlabTargetBranch", "GERRIT_BRANCH"),
                    first("TAG_NAME"),
                    first("BRANCH_NAME", "GIT_LOCAL_BRANCH")
                            .or(matching("GIT_BRANCH", "(?:(?:refs/remotes/)?origin/)?(.+)"))),
            new CiService(
                    "CodeBuild",
                    first("CODEBUILD_BUILD_ID"),
                    matching("CODEBUILD_WEBHOOK_TRIGGER", "pr/(\\d+)")
                            .or(matching("CODEBUILD_SOURCE_VERSION", "(?:pr|refs/pull)/(\\d+)(?:/.*)?")),
                    matching("CODEBUILD_WEBHOOK_EVENT", "PULL_REQUEST_.*"),
                    first("CODEBUILD_WEBHOOK_BASE_REF"),
                    matching("CODEBUILD_WEBHOOK_TRIGGER", "tag/(.+)"),
                    // A bare source version may be a branch, a tag, a commit or the version of an S3 object.
                    matching("CODEBUILD_WEBHOOK_TRIGGER", "branch/(.+)")
                            .or(first("CODEBUILD_WEBHOOK_HEAD_REF"))
                            .or(matching("CODEBUILD_SOURCE_VERSION", "(refs/[^^]+).*"))),
            new CiService(
                    "Cloud Build",
                    // It sets no variable of its own: these are substitutions, which the build file maps to variables.
                    first("_PR_NUMBER", "TAG_NAME", "BRANCH_NAME"),
                    first("_PR_NUMBER"),
                    NONE,
                    first("_BASE_BRANCH"),
                    first("TAG_NAME"),
                    first("BRANCH_NAME")));

    private static final Fact ANY_SERVICE = matching("CI", "(?i)(?!false$|0$).+")
            .or(first(
                    "CONTINUOUS_INTEGRATION",
                    "BUILD_NUMBER",
                    "TEAMCITY_VERSION",
                    "bamboo_buildKey",
                    "GO_PIPELINE_NAME"));

    private CiVariables() {}

    static Optional<Detected> detect(Environment environment) {
        return SERVICES.stream()
                .filter(service -> service.runs(environment))
                .flatMap(service -> service.detect(environment).stream())
                .findFirst();
    }

    /** Whether the build seems to run on a CI service, in the table or not. */
    static boolean onAService(Environment environment) {
        return ANY_SERVICE.in(environment).isPresent()
                || SERVICES.stream().anyMatch(service -> service.runs(environment));
    }
}
