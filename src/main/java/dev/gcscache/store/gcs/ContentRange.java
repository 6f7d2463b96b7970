package dev.gcscache.store.gcs;

import com.google.api.client.http.HttpResponse;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where the body of a download lies in its object.
 *
 * @param objectSize -1 if the reply does not tell
 */
record ContentRange(long start, long objectSize) {
    private static final Pattern HEADER = Pattern.compile("(?i)bytes[ =](\\d{1,18})-\\d+/(?:(\\d{1,18})|\\*)");

    /** The header outranks the status: some servers send a range with 200, and others ignore the range. */
    static ContentRange of(HttpResponse response, long asked) {
        Matcher range = HEADER.matcher(Objects.toString(response.getHeaders().getContentRange(), ""));
        return range.matches()
                ? new ContentRange(
                        Long.parseLong(range.group(1)), range.group(2) == null ? -1 : Long.parseLong(range.group(2)))
                : new ContentRange(response.getStatusCode() == 206 ? asked : 0, -1);
    }
}
