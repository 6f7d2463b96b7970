package dev.gcscache.goals.inputs;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The variables and properties that describe a machine or a run of CI. A test that goes through all settings does not depend on
 * them. A name that a project might well use for a setting of its own is not among them.
 */
final class IncidentalSettings {
    private static final Pattern VARIABLE = Pattern.compile(String.join(
            "|",
            "(GITHUB|RUNNER|ACTIONS|GITLAB|JENKINS|HUDSON|GERRIT|CIRCLE|BUILDKITE|BITBUCKET|TRAVIS|DRONE|CODEBUILD|TEAMCITY|VSTS|GITEA|FORGEJO)_.*",
            "(GCS_CACHE|MAVEN|MVND|M2|JANSI|JAVA_HOME|JAVA_MAIN_CLASS|SSH|XDG|DBUS|SUDO|TMUX|TERM|ITERM|VSCODE|KUBERNETES|CLOUDSDK|AWS_CONTAINER|ECS_CONTAINER)_.*",
            "_|PWD|OLDPWD|HOME|PATH|HOSTNAME|USER|LOGNAME|SHELL|SHLVL|BASH_ENV|TERM|COLORTERM|LS_COLORS|DISPLAY|MAIL|TMPDIR|TEMP|TMP|TMUX|WINDOWID",
            "JAVA_HOME|IMAGEOS|IMAGEVERSION|INVOCATION_ID|JOURNAL_STREAM|SYSTEMD_EXEC_PID|WT_SESSION|SESSION_MANAGER|SECURITYSESSIONID",
            "WORKSPACE(_TMP)?|NODE_(NAME|LABELS)|EXECUTOR_NUMBER|BRANCH_NAME|STAGE_NAME|JOB_((BASE_)?NAME|(DISPLAY_)?URL)|RUN_(\\w+_)?DISPLAY_URL",
            "BUILD_(ID|NUMBER|TAG|URL|DISPLAY_NAME|VCS_NUMBER.*)|CHANGE_(ID|URL|TITLE|AUTHOR.*|TARGET|BRANCH|FORK)",
            "GIT_(COMMIT|PREVIOUS_.*|(LOCAL_)?BRANCH|URL(_\\d+)?|AUTHOR_.*|COMMITTER_.*|ASKPASS)",
            "GOOGLE_(APPLICATION_CREDENTIALS|GHA_CREDS_PATH)|STORAGE_EMULATOR_HOST"));

    /** Common words that a service takes for itself, by the variable that gives that service away. */
    private static final Map<String, Pattern> OF_SERVICE = Map.of(
            "TF_BUILD", Pattern.compile("(BUILD|SYSTEM|AGENT|PIPELINE|TASK|ENDPOINT|COMMON)_.*"),
            "GITLAB_CI", Pattern.compile("(CI|FF)_.*"),
            "CI_SYSTEM_NAME", Pattern.compile("CI_.*"));

    private static final Pattern OF_MAVEN = Pattern.compile(
            "(?i)(gcs-cache|mvnd|aether|jansi|org\\.slf4j\\.simpleLogger|maven\\.(repo|resolver|wagon|artifact))\\..*|session\\.(root|top)Directory|style\\.color");

    private static final Pattern PROPERTY =
            Pattern.compile("(?i)maven\\..*|user\\.name|revision|sha1|changelist|build[._-]?(number|id)");

    private IncidentalSettings() {}

    /** {@code all} are the names of the variables that the machine has. */
    static boolean isVariable(String name, Set<String> all) {
        String upper = name.toUpperCase(Locale.ROOT);
        return VARIABLE.matcher(upper).matches()
                || OF_SERVICE.entrySet().stream()
                        .anyMatch(service -> all.contains(service.getKey())
                                && service.getValue().matcher(upper).matches());
    }

    static boolean isProperty(String name) {
        return isOfMaven(name) || PROPERTY.matcher(name).matches();
    }

    /** Whether a property only tells Maven or this plugin how to download and to log. */
    static boolean isOfMaven(String name) {
        return OF_MAVEN.matcher(name).matches();
    }
}
