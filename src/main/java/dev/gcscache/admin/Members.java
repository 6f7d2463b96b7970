package dev.gcscache.admin;

import dev.gcscache.text.ConfigException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** How IAM spells principals. */
public final class Members {
    private static final List<String> PUBLIC = List.of("allUsers", "allAuthenticatedUsers");
    private static final List<String> CONVENIENCE = List.of("projectOwner", "projectEditor", "projectViewer");
    private static final List<String> KINDS =
            List.of("user", "serviceAccount", "group", "domain", "principal", "principalSet", "deleted");

    private Members() {}

    /** The member in IAM's own letter case, or empty if the text does not start like one. */
    static Optional<String> recognise(String text) {
        int colon = text.indexOf(':');
        String kind = colon < 0 ? text : text.substring(0, colon);
        Stream<String> known = colon < 0 ? PUBLIC.stream() : Stream.concat(KINDS.stream(), CONVENIENCE.stream());
        return known.filter(kind::equalsIgnoreCase).findFirst().map(name -> name + text.substring(kind.length()));
    }

    public static String parse(String parameter, String text) {
        String member = recognise(text).orElse("");
        boolean valid = isPublic(member)
                || member.matches(
                        "(deleted:)?((user|serviceAccount|group):[^\\s:,]+[@\\[][^\\s:,]+|principal(Set)?://\\S+)")
                || member.matches("(domain|project[A-Za-z]+):[^\\s,@]+");
        if (!valid) {
            String guess = text.matches("[^\\s:]+@[^\\s:]+")
                    ? (text.endsWith(".gserviceaccount.com") ? "serviceAccount:" : "user:") + text
                    : null;
            throw ConfigException.invalid(
                    parameter,
                    text,
                    "is not a member. Write "
                            + Objects.toString(
                                    guess,
                                    "user:EMAIL, serviceAccount:EMAIL, group:EMAIL, domain:NAME or principalSet://...")
                            + ".");
        }
        return member;
    }

    public static boolean isPublic(String member) {
        return PUBLIC.contains(member);
    }

    /** Refuses the members that may only be revoked, and a public one without consent. */
    public static void checkGrantable(String parameter, String member, boolean allowPublic) {
        if (CONVENIENCE.stream().anyMatch(member::startsWith)) {
            throw ConfigException.invalid(
                    parameter,
                    member,
                    "is a project convenience group, which can be revoked but not granted. Name a group or the accounts.");
        } else if (member.startsWith("deleted:")) {
            throw ConfigException.invalid(
                    parameter, member, "is a deleted account, which can be revoked but not granted. Name a live one.");
        } else if (isPublic(member) && !allowPublic) {
            throw ConfigException.invalid(
                    parameter,
                    member,
                    "would open the whole bucket, with every app's caches, or else the named objects, to the public. Set allowPublic if that is meant.");
        }
    }
}
