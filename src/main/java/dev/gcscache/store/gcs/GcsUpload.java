package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.http.AbstractInputStreamContent;
import com.google.api.client.http.EmptyContent;
import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpContent;
import com.google.api.client.http.HttpRequest;
import com.google.api.client.http.HttpResponse;
import com.google.api.client.http.HttpResponseException;
import com.google.api.client.http.json.JsonHttpContent;
import com.google.api.services.storage.Storage;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CancelledException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * One object's upload. The first try is a single request, which is quickest. Later tries use a resumable session,
 * so that a line that keeps breaking still gets the object through.
 */
final class GcsUpload implements ObjectStore.Upload {
    /** A session keeps whole multiples of this, so anything smaller has nothing to resume. */
    private static final int GRANULE = 256 << 10;

    private static final int INCOMPLETE = 308;

    private final GcsClient client;
    private final NewObject object;
    private final byte[] content;
    private final int size;
    private final String prefix;
    private boolean tried;
    private boolean damaged;
    private @Nullable GenericUrl session;
    private int acknowledged;

    GcsUpload(GcsClient client, NewObject object, byte[] content) {
        this.client = client;
        this.object = object;
        this.content = content;
        this.size = Math.toIntExact(object.size());
        this.prefix = client.location().prefix();
    }

    @Override
    public ObjectInfo send() {
        boolean resumable = tried && size > GRANULE;
        tried = true;
        return client.call(
                Operation.write(client.location().url(object.name())),
                () -> Resources.info(resumable ? resume() : sendWhole(), prefix),
                this::startAgainIfDamaged);
    }

    /** Once only: a second mismatch points at the content, not at the line. */
    private @Nullable ObjectInfo startAgainIfDamaged(Refusal refusal) {
        if (damaged || !refusal.isDamagedInTransit()) {
            return null;
        }
        damaged = true;
        // A session never takes bytes back.
        session = null;
        throw new StoreException(
                StoreException.Kind.TRANSIENT,
                "Cannot write " + client.location().url(object.name()) + ": its bytes were damaged on the way.");
    }

    @Override
    public long acknowledged() {
        return acknowledged;
    }

    private Storage.Objects.Insert insert() throws IOException {
        return client.api()
                .objects()
                .insert(client.location().bucket(), Resources.of(object, prefix), bytesFrom(0))
                .setIfGenerationMatch(object.replaces())
                .setPredefinedAcl(client.settings().predefinedAcl())
                .setFields(Resources.FIELDS);
    }

    private JsonNode sendWhole() throws IOException {
        Storage.Objects.Insert insert = insert();
        insert.getMediaHttpUploader().setDirectUploadEnabled(true);
        return GcsClient.json(insert);
    }

    private JsonNode resume() throws IOException {
        GenericUrl url = session == null ? open() : session;
        JsonNode done = session == null ? null : query(url);
        session = url;
        while (done == null) {
            int before = acknowledged;
            try {
                done = before == size ? query(url) : put(url, bytesFrom(before), before + "-" + (size - 1));
            } catch (HttpResponseException e) {
                throw e;
            } catch (IOException broken) {
                // Whether this try counts as progress depends on how much the session kept.
                done = queryAfter(url, broken);
                if (done == null) {
                    throw broken;
                }
            }
            if (done == null && acknowledged <= before) {
                throw new IOException("the upload session accepts no more bytes");
            }
        }
        return done;
    }

    /** Asks what has arrived. */
    private @Nullable JsonNode query(GenericUrl url) throws IOException {
        return put(url, new EmptyContent(), "*");
    }

    private @Nullable JsonNode queryAfter(GenericUrl url, IOException broken) throws IOException {
        CancelledException.check();
        try {
            return query(url);
        } catch (IOException e) {
            throw broken;
        }
    }

    private GenericUrl open() throws IOException {
        acknowledged = 0;
        GenericUrl url = insert().buildHttpRequestUrl().set("uploadType", "resumable");
        HttpContent resource = new JsonHttpContent(client.api().getJsonFactory(), Resources.of(object, prefix));
        HttpRequest request = client.api().getRequestFactory().buildPostRequest(url, resource);
        request.getHeaders().set("X-Upload-Content-Length", size);
        HttpResponse response = request.execute();
        response.disconnect();
        String location = response.getHeaders().getLocation();
        if (location == null) {
            throw new IOException("the reply names no upload session");
        }
        return new GenericUrl(location, true);
    }

    /** Returns the object once it is complete. */
    private @Nullable JsonNode put(GenericUrl url, HttpContent body, String range) throws IOException {
        HttpRequest request = client.api()
                .getRequestFactory()
                .buildPutRequest(url, body)
                .setFollowRedirects(false)
                .setThrowExceptionOnExecuteError(false)
                .setLoggingEnabled(false);
        request.getHeaders().setContentRange("bytes " + range + "/" + size);
        HttpResponse response = request.execute();
        try {
            if (response.isSuccessStatusCode()) {
                return GcsClient.json(response);
            } else if (response.getStatusCode() == INCOMPLETE) {
                String kept = response.getHeaders().getRange();
                acknowledged =
                        kept == null ? 0 : Math.min(size, Integer.parseInt(kept.substring(kept.indexOf('-') + 1)) + 1);
                return null;
            } else if (response.getStatusCode() == 404 || response.getStatusCode() == 410) {
                session = null;
                throw new IOException("the upload session has expired");
            }
            throw new HttpResponseException(response);
        } finally {
            response.disconnect();
        }
    }

    /** The library's own byte-array content copies through a small buffer, and does so twice to learn its length. */
    private AbstractInputStreamContent bytesFrom(int offset) {
        return new AbstractInputStreamContent(object.attributes().contentType()) {
            @Override
            public InputStream getInputStream() {
                return new ByteArrayInputStream(content, offset, size - offset);
            }

            @Override
            public void writeTo(OutputStream out) throws IOException {
                out.write(content, offset, size - offset);
            }

            @Override
            public long getLength() {
                return object.size() - offset;
            }

            @Override
            public boolean retrySupported() {
                return true;
            }
        };
    }
}
