package dev.gcscache.store.gcs;

import static dev.gcscache.store.gcs.GcsClient.done;
import static dev.gcscache.store.gcs.GcsClient.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.http.HttpResponse;
import com.google.api.services.storage.Storage;
import com.google.api.services.storage.StorageRequest;
import com.google.api.services.storage.model.ComposeRequest;
import com.google.api.services.storage.model.StorageObject;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.RetryingStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A bucket as an object store. Each call tries once; see {@link RetryingStore}. */
public final class GcsStore implements ObjectStore {
    private final GcsClient client;
    private final Storage.Objects objects;
    private final String bucket;
    private final String prefix;
    private volatile @Nullable Boolean hierarchical;

    public GcsStore(GcsClient client) {
        this.client = client;
        this.objects = client.api().objects();
        this.bucket = client.location().bucket();
        this.prefix = client.location().prefix();
    }

    @Override
    public String url(String name) {
        return client.location().url(name);
    }

    @Override
    public Optional<ObjectInfo> stat(String name) {
        return client.call(
                Operation.read(url(name)),
                () -> Optional.of(info(get(name))),
                refusal -> refusal.isMissingObject() ? Optional.empty() : null);
    }

    @Override
    public boolean stands(String name, long generation) {
        return client.call(
                Operation.read(url(name)),
                () -> info(get(name).setIfGenerationNotMatch(generation)).generation() == generation,
                refusal -> (refusal.status() == 304 || refusal.isMissingObject())
                        ? Boolean.valueOf(refusal.status() == 304)
                        : null);
    }

    @Override
    public void read(String name, long generation, long offset, ByteBuffer into) {
        client.call(
                Operation.read(url(name)),
                () -> {
                    Storage.Objects.Get get = get(name).setGeneration(condition(generation));
                    get.setReturnRawInputStream(true);
                    get.getRequestHeaders().setRange("bytes=" + offset + "-" + (offset + into.remaining() - 1));
                    HttpResponse response = get.executeMedia();
                    try (InputStream in = response.getContent()) {
                        ContentRange range = ContentRange.of(response, offset);
                        if (range.start() > offset) {
                            throw new IOException("the reply holds another range than was asked for");
                        }
                        in.skipNBytes(offset - range.start());
                        long end = offset + into.remaining();
                        while (into.hasRemaining()) {
                            int read = in.read(into.array(), into.arrayOffset() + into.position(), into.remaining());
                            if (read < 0 && end <= range.objectSize()) {
                                throw new IOException("the reply ends before its range does");
                            } else if (read < 0) {
                                throw StoreException.changed(url(name));
                            }
                            into.position(into.position() + read);
                        }
                    }
                    return true;
                },
                refusal -> {
                    if (refusal.isBareNotFound()) {
                        throw StoreException.changed(url(name));
                    }
                    return null;
                });
    }

    @Override
    public Optional<Whole> fetch(String name, int limit) {
        return fetch(name, limit, null);
    }

    @Override
    public Optional<Whole> fetchStart(String name, int limit) {
        return fetch(name, limit, "bytes=0-" + (limit - 1));
    }

    private Optional<Whole> fetch(String name, int limit, @Nullable String range) {
        return client.call(
                Operation.read(url(name)),
                () -> {
                    Storage.Objects.Get get = get(name);
                    get.setReturnRawInputStream(true);
                    get.getRequestHeaders().setRange(range);
                    HttpResponse response = get.executeMedia();
                    try (InputStream in = response.getContent()) {
                        String generation = response.getHeaders().getFirstHeaderStringValue("x-goog-generation");
                        return generation == null || !generation.matches("\\d{1,18}")
                                ? fetchInTwoSteps(name, limit)
                                : Optional.of(new Whole(
                                        ByteBuffer.wrap(in.readNBytes(limit)),
                                        Long.parseLong(generation),
                                        Resources.crc32c(response.getHeaders())));
                    }
                },
                refusal -> {
                    // An empty object has no range.
                    if (refusal.isBareNotFound() || refusal.status() == 416) {
                        return fetchInTwoSteps(name, limit);
                    }
                    return refusal.isMissingObject() ? Optional.empty() : null;
                });
    }

    /** For an emulator or a proxy whose reply to a download does not say enough. */
    private Optional<Whole> fetchInTwoSteps(String name, int limit) {
        return stat(name).map(object -> {
            ByteBuffer content = ByteBuffer.allocate((int) Math.min(limit, object.size()));
            try {
                if (content.hasRemaining()) {
                    read(name, object.generation(), 0, content);
                }
            } catch (StoreException e) {
                throw e.is(StoreException.Kind.CONFLICT)
                        ? new StoreException(
                                StoreException.Kind.TRANSIENT, url(name) + " was replaced while it was read.", e)
                        : e;
            }
            return new Whole(content.flip(), object.generation(), object.crc32c());
        });
    }

    private static @Nullable Long condition(long generation) {
        return generation == ANY || generation == ONLY ? null : generation;
    }

    private Storage.Objects.Get get(String name) throws IOException {
        return objects.get(bucket, prefix + name);
    }

    private ObjectInfo info(StorageRequest<StorageObject> request) throws IOException {
        return Resources.info(json(request.setFields(Resources.FIELDS)), prefix);
    }

    @Override
    public Upload upload(NewObject object, byte[] content) {
        return new GcsUpload(client, object, content);
    }

    @Override
    public ObjectInfo compose(NewObject object, List<ObjectInfo> sources) {
        ComposeRequest request = new ComposeRequest()
                .setDestination(Resources.of(object, prefix))
                .setSourceObjects(sources.stream()
                        .map(source -> new ComposeRequest.SourceObjects()
                                .setName(prefix + source.name())
                                .setGeneration(source.generation()))
                        .toList());
        return client.call(
                Operation.write(url(object.name())),
                () -> info(objects.compose(bucket, prefix + object.name(), request)
                        .setIfGenerationMatch(object.replaces())
                        .setDestinationPredefinedAcl(client.settings().predefinedAcl())));
    }

    @Override
    public ObjectInfo copy(NewObject object, String source, long generation) {
        StorageObject resource = Resources.of(object, prefix).setCrc32c(null);
        return client.call(Operation.write(url(object.name())), () -> {
            Storage.Objects.Rewrite rewrite = objects.rewrite(
                            bucket, prefix + source, bucket, prefix + object.name(), resource)
                    .setSourceGeneration(condition(generation))
                    .setIfGenerationMatch(object.replaces())
                    .setDestinationPredefinedAcl(client.settings().predefinedAcl());
            JsonNode reply = json(rewrite);
            // The service takes several calls where it has to move the bytes, as to another storage class or key.
            while (!reply.hasNonNull("resource")) {
                String token = Json.text(reply, "rewriteToken");
                if (token == null) {
                    throw new IOException("the reply does not describe a copy");
                }
                reply = json(rewrite.setRewriteToken(token));
            }
            return Resources.info(reply.path("resource"), prefix);
        });
    }

    @Override
    public void delete(String name, long generation) {
        client.call(
                new Operation("delete", url(name), "storage.objects.delete"),
                () -> done(objects.delete(bucket, prefix + name).setIfGenerationMatch(condition(generation))),
                refusal -> refusal.isMissingObject() ? Boolean.TRUE : null);
    }

    @Override
    public Page list(String namePrefix, @Nullable String page) {
        JsonNode reply = client.call(
                Operation.list(url(namePrefix)),
                () -> json(objects.list(bucket)
                        .setPrefix(prefix + namePrefix)
                        .setPageToken(page)
                        .setFields("nextPageToken,items(" + Resources.FIELDS + ")")));
        List<ObjectInfo> found = new ArrayList<>();
        reply.path("items").forEach(item -> listed(item, namePrefix).ifPresent(found::add));
        return new Page(found, Text.stripToNull(Json.text(reply, "nextPageToken")));
    }

    /** Asks again about an object that the listing only names: without its metadata, an entry would pass for abandoned. */
    private Optional<ObjectInfo> listed(JsonNode item, String namePrefix) {
        String name = Resources.name(item, prefix);
        if (name == null || !name.startsWith(namePrefix)) {
            return Optional.empty();
        }
        return Resources.describe(item, prefix)
                .or(() -> client.call(
                        Operation.read(url(name)),
                        () -> Resources.describe(json(get(name).setFields(Resources.FIELDS)), prefix),
                        refusal -> refusal.isMissingObject() ? Optional.empty() : null));
    }

    @Override
    public boolean deleteFolderIfEmpty(String name) {
        return client.call(
                new Operation("delete", url(name), "storage.folders.delete"),
                () -> done(client.api().folders().delete(bucket, prefix + name)),
                Refusal::isAboutOneFolder);
    }

    @Override
    public boolean exceedsFolderLimits(String name, String unusedFolder) {
        if (ObjectNames.fitsFolders(prefix + name)) {
            return false;
        }
        // A grant by prefix cannot read the bucket's settings, but the answer about a folder of its own tells.
        Boolean known = hierarchical;
        boolean found = known == null ? deleteFolderIfEmpty(unusedFolder) : known;
        hierarchical = found;
        return found;
    }

    @Override
    public void touch(String name, long generation, Instant time) {
        StorageObject change = new StorageObject().setCustomTime(Resources.time(time));
        client.call(
                new Operation("update", url(name), "storage.objects.update"),
                () -> objects.patch(bucket, prefix + name, change)
                        .setIfGenerationMatch(condition(generation))
                        .setProjection("noAcl")
                        .setFields("name")
                        .execute());
    }
}
