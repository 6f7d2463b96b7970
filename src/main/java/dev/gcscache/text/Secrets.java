package dev.gcscache.text;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells what looks like a password, a token or a key, and hides it. */
public final class Secrets {
    private static final String MASK = "***";

    /** A shorter value also occurs by chance, so it is hidden only where its place gives it away. */
    private static final int DISTINCT_LENGTH = 6;

    /** A shorter value of a variable may be a word, which only some machines would take for a secret. */
    static final int CERTAIN_LENGTH = 12;

    private static final String TOKEN =
            "\\b(?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abp]-|AKIA|AIza|ya29\\.|eyJ)[\\w-]{16}";
    static final String ISSUED_TOKEN = "((?!npm_(?:config|package|lifecycle)_)(?:" + TOKEN
            + "|\\b(?:sk-|[sr]k_live_|pypi-|hf_|dckr_pat_)[\\w-]{20})[\\w.-]*+)";
    private static final Pattern NAME = Pattern.compile(
            "(?i)passw(or)?d|passphrase|secret|token|credential|(api|access|private|signing)[._-]?key|(^|[._-])(pass|pwd|auth)($|[._-])");
    private static final Pattern VALUE =
            Pattern.compile("PRIVATE KEY|://[^/\\s:@]*:[^/\\s@]+@|(?i:(password|secret|token)=[^&\\s])|" + TOKEN);

    /** A wrong guess costs a mask little, and a cache its entry, so only masks go by these names too. */
    private static final Pattern DOUBTFUL_NAME =
            Pattern.compile("(?i)authorization|cookie|(store|key)pass|(^|[._-])(key|pat|sig|signature)$");

    private static final String WORD =
            "(?:\"[^\"]*+\"|'[^']*+'|\\\\.|[^\\s\"'&;|<>\\\\]++)(?:\"[^\"\\s]*+\"|'[^'\\s]*+'|\\\\.|[^\\s\"'&;|<>\\\\]++)*+";

    /** A name and its value: an assignment, an option, a setting, an HTTP header and a member of JSON. */
    private static final List<Pattern> NAMED = patterns(
            "(?<![\\w.-])([\\w.-]++)[\"']?=(?=(" + WORD + "))",
            "(?<![\\w.-])(-[\\w.-]++)[ \\t]++(?!-)(?=(" + WORD + "))",
            "\\bconfig[ \\t]++set[ \\t]++(?:-\\S++[ \\t]++)*+([^\\s=]++)[ \\t]++(" + WORD + ")",
            "[\"']([\\w-]++):[ \\t]*+(?:(?i:bearer|basic|token) )?+(?=([^\"'\\n]++))",
            "\"([\\w.-]++)\\\\?\"\\s*+:\\s*+\\\\?\"(?=([^\"\\\\]++))");

    /** Values that their form or their place gives away. */
    private static final List<Pattern> UNNAMED = patterns(
            "(?s)(-----BEGIN [A-Z ]*PRIVATE KEY.*?(?:-----END [A-Z ]*+-----|\\z))",
            ISSUED_TOKEN,
            "://[^/\\s:@]*+:([^/\\s]+)@",
            "(?i)https?://([^/\\s:@]++)@",
            "(?i)\\bbearer[ \\t]++([\\w.~+/=-]{8,}+)",
            "\\bcurl\\b[^\\n;|&]*?\\s(?:-u ?|--user[ =])[\"']?[^\\s:]*+:([^\\s\"']++)",
            "\\b(?:login|sshpass|mysql)\\b[^\\n;|&]*?\\s-p ?(?!-)(" + WORD + ")",
            "\\becho[ \\t]++(" + WORD + ")[ \\t]*+\\|[^\\n;|&]*?--(?:password-stdin|with-token)");

    /** The shell fills these in, so the text holds only a name. */
    private static final Pattern HARMLESS =
            Pattern.compile("[\"']?(?:\\$\\w+|\\$\\{[\\w.]+}|\\$\\(.*|%\\w+%|true|false|)[\"']?");

    /** Other names that suggest a secret, such as AUTH_MODE and CACHE_KEY, have one only if their value looks random. */
    private static final Pattern CERTAIN_NAME = Pattern.compile(
            "(?i)passw(or)?d(?!.*(file|dir|path)$)|(passphrase|secret|token|(api|access|private|signing|secret)[._-]?key|(store|key)pass|[._-](pass|pwd))$");

    private static final Pattern RANDOM = Pattern.compile("(?s)(?=.*\\d)(?=.*[a-zA-Z]).{" + CERTAIN_LENGTH + ",}");

    /** Of a key in PEM or JSON, only such runs are its own. */
    private static final Pattern RUN = Pattern.compile("[\\w+/=-]{32,200}");

    /** Passwords that everybody knows, and the markup of reports, which no mask may break. */
    private static final Pattern COMMON = Pattern.compile(
            "(?i)password|secret|changeit|changeme|postgres|example|default|test(case|suite)|classname|properties|system|skipped|failures|errors|message|version|encoding");

    private final List<String> values;

    private Secrets(Set<String> values) {
        this.values = values.stream()
                .filter(value -> value.length() >= DISTINCT_LENGTH)
                .sorted(Comparator.comparing(String::length).reversed())
                .toList();
    }

    /** Whether a property or a variable of this name is likely to hold a secret. */
    public static boolean isSecretName(String name) {
        return NAME.matcher(name).find();
    }

    /** Whether the text holds something that can hardly be anything but a secret. */
    public static boolean holdsSecret(String text) {
        return VALUE.matcher(text).find();
    }

    /** The same, where Maven may have put a variable's value in the text. */
    public static boolean holdsSecret(String text, Map<String, String> variables) {
        return holdsSecret(text)
                || variables.entrySet().stream()
                        .filter(variable -> isSecretName(variable.getKey())
                                && !variable.getKey().equals("PWD"))
                        .map(variable -> variable.getValue().strip())
                        .anyMatch(value -> value.length() >= CERTAIN_LENGTH && text.contains(value));
    }

    /** The secrets in a setting, as far as a search for them would not find others by chance. */
    public static Stream<String> valuesOf(String name, String value) {
        boolean isSecret = suggestsSecret(name)
                && !name.equals("PWD")
                && (CERTAIN_NAME.matcher(name).find() || RANDOM.matcher(value).matches());
        boolean holdsSettings = value.contains("://") || value.contains("-D") || value.startsWith("Bearer ");
        return Stream.concat(isSecret ? Stream.of(value.strip()) : Stream.empty(), valuesIn(holdsSettings ? value : ""))
                .flatMap(secret -> secret.length() > 200 || secret.contains("\n")
                        ? RUN.matcher(secret).results().map(MatchResult::group)
                        : Stream.of(secret))
                .filter(secret -> secret.length() >= DISTINCT_LENGTH
                        && !COMMON.matcher(secret).matches()
                        && !HARMLESS.matcher(secret).matches());
    }

    private static Stream<String> valuesIn(String text) {
        return spans(text).map(span -> text.substring(span.start, span.end).replaceAll("^[\"']|[\"']$", ""));
    }

    /** The text with {@code ***} in the place of all that may be a secret. */
    public static String masked(String text) {
        return in(text, Map.of()).maskedIn(text);
    }

    /** The secrets of a command. Maven may have put a variable's value anywhere in it. */
    public static Secrets in(String command, Map<String, String> variables) {
        Set<String> values = new HashSet<>();
        valuesIn(command).forEach(value -> value.lines().map(String::strip).forEach(values::add));
        variables.forEach((name, value) -> {
            // The shell's PWD is a directory.
            if (suggestsSecret(name) && !name.equals("PWD") && command.contains(value.strip())) {
                value.lines().map(String::strip).forEach(values::add);
            }
        });
        return new Secrets(values);
    }

    /** Hides these secrets and nothing else, as is right for another program's output. */
    public String hiddenIn(String text) {
        String hidden = text;
        for (String value : values) {
            hidden = hidden.replace(value, MASK);
        }
        return hidden;
    }

    /** Hides these secrets, and all else that may be one. */
    public String maskedIn(String text) {
        StringBuilder masked = new StringBuilder();
        int done = 0;
        for (Span span :
                spans(text).sorted(Comparator.comparingInt(Span::start)).toList()) {
            if (span.start >= done) {
                masked.append(text, done, span.start).append(MASK);
            }
            done = Math.max(done, span.end);
        }
        return hiddenIn(masked.append(text, done, text.length()).toString());
    }

    private record Span(int start, int end) {}

    private static Stream<Span> spans(String text) {
        return Stream.concat(
                        matches(NAMED, text).filter(match -> suggestsSecret(match.group(1))), matches(UNNAMED, text))
                .map(match -> new Span(match.start(match.groupCount()), match.end(match.groupCount())))
                .filter(span ->
                        !HARMLESS.matcher(text.substring(span.start, span.end)).matches());
    }

    /** Wider than {@link #isSecretName}, for where a wrong guess costs little. */
    public static boolean suggestsSecret(String name) {
        return isSecretName(name) || DOUBTFUL_NAME.matcher(name).find();
    }

    private static Stream<MatchResult> matches(List<Pattern> patterns, String text) {
        return patterns.stream().flatMap(pattern -> pattern.matcher(text).results());
    }

    private static List<Pattern> patterns(String... regexes) {
        return Stream.of(regexes).map(Pattern::compile).toList();
    }
}
