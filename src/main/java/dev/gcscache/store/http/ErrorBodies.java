package dev.gcscache.store.http;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.http.Header;
import org.apache.http.HttpResponse;
import org.apache.http.entity.ByteArrayEntity;

/** Makes sure that Google's client sees the text of a refusal. */
final class ErrorBodies {
    private static final int MAX_BYTES = 64 << 10;

    private ErrorBodies() {}

    /**
     * Reads a refusal's body while a broken connection can still fail the request. Google's client would print that
     * failure and go on with the bare status, which does not tell a missing object from a wrong address. It also leaves
     * the refusal of a download compressed, as it does the content.
     */
    static void readAhead(HttpResponse response) throws IOException {
        byte[] body = response.getEntity().getContent().readNBytes(MAX_BYTES);
        if (body.length == MAX_BYTES) {
            response.setHeader("Connection", "close");
        }
        Header encoding = response.getFirstHeader("Content-Encoding");
        if (encoding != null && encoding.getValue().matches("(?i)(x-)?gzip")) {
            response.removeHeaders("Content-Encoding");
            body = inflate(body);
        }
        response.setEntity(new ByteArrayEntity(body));
    }

    private static byte[] inflate(byte[] body) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
            return in.readNBytes(MAX_BYTES);
        } catch (IOException mislabelled) {
            // The status still counts, and the text may be plain.
            return body;
        }
    }
}
