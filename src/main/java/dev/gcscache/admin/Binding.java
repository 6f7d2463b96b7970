package dev.gcscache.admin;

import dev.gcscache.text.ConfigException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One item of {@code bindings}, in the syntax of {@code gsutil iam ch}.
 *
 * @param roles full names; none stands for all roles
 */
public record Binding(String member, List<String> roles) {
    private static final String CUSTOM_ROLE = "(projects|organizations)/[^/\\s]+/roles/[\\w.]+";

    /** Maven has split the value at its commas, so an item that starts with no member is one more role of the last. */
    public static List<Binding> parseAll(List<String> items) {
        List<Binding> bindings = new ArrayList<>();
        for (String item : String.join(",", items).split("[,\\s]+", -1)) {
            Binding last = bindings.isEmpty() ? null : bindings.get(bindings.size() - 1);
            if (last != null
                    && !last.roles.isEmpty()
                    && isRole(item)
                    && Members.recognise(item).isEmpty()) {
                bindings.set(
                        bindings.size() - 1,
                        new Binding(
                                last.member,
                                Stream.concat(last.roles.stream(), Stream.of(role(item)))
                                        .toList()));
            } else if (!item.isEmpty()) {
                bindings.add(parse(item));
            }
        }
        return bindings;
    }

    private static Binding parse(String item) {
        int colon = item.lastIndexOf(':');
        String head = colon < 0 ? "" : item.substring(0, colon);
        String tail = item.substring(colon + 1);
        // The subject of a federated principal may have colons of its own.
        boolean hasRole = head.contains("://")
                ? tail.matches("roles/.*|storage\\..*|(object|legacy)[A-Z]\\w*|admin|" + CUSTOM_ROLE)
                : Members.recognise(head).isPresent() && !head.matches("(?i)deleted:[a-z]+");
        if (!hasRole) {
            return new Binding(Members.parse("bindings", item), List.of());
        }
        if (!tail.isEmpty() && !isRole(tail)) {
            throw ConfigException.invalid(
                    "bindings",
                    item,
                    "has no valid role. Write one like objectViewer, roles/storage.admin or projects/P/roles/R.");
        }
        return new Binding(Members.parse("bindings", head), tail.isEmpty() ? List.of() : List.of(role(tail)));
    }

    private static boolean isRole(String text) {
        return text.matches("(roles/)?[\\w.]+|" + CUSTOM_ROLE);
    }

    private static String role(String text) {
        return text.contains("/") ? text : "roles/" + (text.contains(".") ? text : "storage." + text);
    }
}
