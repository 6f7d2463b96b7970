package dev.gcscache.admin;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The entries that {@code list} and {@code prune} look at. A name matches exactly, except that {@code *} stands for
 * anything within a segment and {@code **} for anything at all.
 */
public record Scope(
        String app, @Nullable String branch, @Nullable String cacheName) {

    boolean isWholeApp() {
        return branch == null && cacheName == null;
    }

    boolean covers(ListedEntry cache) {
        return matches(branch, cache.at().branch())
                && (matches(cacheName, cache.at().cacheName()) || matches(cacheName, cache.label()));
    }

    boolean covers(BranchResults results) {
        return matches(branch, results.branch()) && matches(cacheName, BranchResults.NAME);
    }

    private static boolean matches(@Nullable String pattern, String name) {
        return pattern == null
                || name.matches("(?s)"
                        + Pattern.quote(pattern).replace("**", "\\E.{0,}\\Q").replace("*", "\\E[^/]{0,}\\Q"));
    }

    @Override
    public String toString() {
        return "app " + app + (branch == null ? "" : ", branch " + branch)
                + (cacheName == null ? "" : ", cache " + cacheName);
    }
}
