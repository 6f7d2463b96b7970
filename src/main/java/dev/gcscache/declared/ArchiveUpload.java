package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.archive.Packer;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.Version;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StagingArea;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A tree on its way to an archive of a new version. One that an earlier version holds is copied inside the store. */
final class ArchiveUpload {
    private final EntryAccess to;
    private final StagingArea staging;
    private final Tree tree;
    private final Compression compression;
    private final int level;
    private final @Nullable String repositoryDigest;
    private @Nullable Content known;
    private String knownObject = "";

    ArchiveUpload(ArchivesStore store, Tree tree, Compression compression, int level) throws IOException {
        this.to = store.to();
        this.staging = store.staging();
        this.tree = tree;
        this.compression = compression;
        this.level = level;
        this.repositoryDigest = tree.isRepository() ? RepositoryDigest.of(tree.listing()) : null;
        for (Version version : store.earlier()) {
            Content content =
                    version.content(tree.name()).filter(this::looksTheSame).orElse(null);
            if (content != null) {
                String digest = repositoryDigest != null
                        ? repositoryDigest
                        : packer("Comparing ").digest();
                known = content.digest().equals(digest) ? content : null;
                knownObject = version.object(to.at(), content);
                break;
            }
        }
    }

    private boolean looksTheSame(Content content) {
        return content.compression() == compression
                && content.path().equals(tree.path())
                && content.fingerprint().equals(tree.listing().summary().fingerprint());
    }

    private Packer packer(String activity) {
        to.progress().begin(activity + tree.name(), tree.listing().summary().bytes());
        return new Packer(tree.listing(), tree.root(), to.parallelism().threads(), to.progress());
    }

    /** The content of an earlier version that is this very tree. */
    Optional<Content> known() {
        return Optional.ofNullable(known);
    }

    Content writeAs(String version) throws IOException {
        String name = to.at().archive(version, tree.name(), compression);
        if (known != null && copy(known, name)) {
            return known;
        }
        try {
            return upload(name);
        } catch (StoreException e) {
            if (!e.is(StoreException.Kind.CONFLICT)) {
                throw e;
            }
            // Something has cleared the staged parts, as the npm tool does when it stores.
            return upload(name);
        }
    }

    /** Returns false if the earlier archive has gone. */
    private boolean copy(Content content, String name) {
        ObjectInfo source = to.find(knownObject, content).orElse(null);
        return source != null
                && StoreException.tolerating(
                        () -> {
                            staging.tentatively(
                                    name,
                                    () -> to.copy(
                                            content, source.name(), source.generation(), name, ObjectStore.ABSENT));
                            return true;
                        },
                        false,
                        StoreException.Kind.CONFLICT,
                        StoreException.Kind.DENIED);
    }

    private Content upload(String name) throws IOException {
        try (PartUpload upload = staging.upload()) {
            String digest = packer("Storing ").pack(compression, level, upload::write);
            ObjectInfo archive = staging.tentatively(
                    name,
                    () -> upload.finish(
                            name, ObjectStore.ABSENT, NewObject.Attributes.usedNow(compression.contentType())));
            return tree.content(
                    compression, archive.size(), upload.crc32c(), Objects.requireNonNullElse(repositoryDigest, digest));
        }
    }
}
