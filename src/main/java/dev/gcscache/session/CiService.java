package dev.gcscache.session;

import dev.gcscache.machine.Environment;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The variables in which one CI service describes a build.
 *
 * @param marker set when the build runs on this service
 * @param number the number of a pull request
 * @param pullRequestEvent set for a pull request, even where the forge gives the service no number
 * @param base the branch that a pull request goes into
 * @param ref a full git reference or a branch's name, which for a pull request may be that of its base
 */
record CiService(String name, Fact marker, Fact number, Fact pullRequestEvent, Fact base, Fact tag, Fact ref) {

    /** A way to find one fact in the variables. */
    @FunctionalInterface
    interface Fact {
        Fact NONE = environment -> Optional.empty();

        Optional<String> in(Environment environment);

        /** The first of these variables that is set. */
        static Fact first(String... names) {
            return environment -> Stream.of(names)
                    .map(environment::get)
                    .filter(Objects::nonNull)
                    .findFirst();
        }

        /** The pattern's last group, or the whole value if it has none, when the variable matches it. */
        static Fact matching(String name, String regex) {
            Pattern pattern = Pattern.compile(regex);
            return environment -> first(name)
                    .in(environment)
                    .map(pattern::matcher)
                    .filter(Matcher::matches)
                    .map(match -> match.group(match.groupCount()));
        }

        default Fact or(Fact other) {
            return environment -> in(environment).or(() -> other.in(environment));
        }
    }

    boolean runs(Environment environment) {
        return marker.in(environment).isPresent();
    }

    Optional<Detected> detect(Environment environment) {
        String target = base.in(environment).orElse(null);
        Optional<String> reference = ref.in(environment);
        return number.in(environment)
                // Several services say "false" for a build that is no pull request.
                .filter(found -> !found.equals("false"))
                .or(() -> reference.flatMap(Detected::pullRequestOf))
                .or(() -> pullRequestEvent.in(environment).map(event -> Detected.NO_NUMBER))
                .map(found -> Detected.pullRequest(found, target, name))
                .or(() -> tag.in(environment).map(found -> Detected.ref("refs/tags/" + found, name)))
                .or(() -> reference.map(found -> Detected.ref(found, name)));
    }
}
