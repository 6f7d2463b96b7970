package dev.gcscache.admin;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.session.Session;
import dev.gcscache.store.gcs.GcsObject;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The objects whose policies a goal is about.
 *
 * @param name relative to {@code bucketUrl}: an object's or, with {@code recursive}, a folder's, which may be empty
 */
public record ObjectScope(String name, boolean recursive, boolean allVersions, boolean continueOnError) {
    /** An object's policy is a view of its ACL, which has only these. */
    private static final List<String> ROLES =
            List.of("roles/storage.legacyObjectReader", "roles/storage.legacyObjectOwner");

    public static void checkRole(String parameter, String role) {
        if (!ROLES.contains(role)) {
            throw ConfigException.invalid(
                    parameter,
                    role,
                    "is no role that an object can have. Use legacyObjectReader or legacyObjectOwner.");
        }
    }

    public boolean isSingle() {
        return !recursive && !allVersions;
    }

    String prefix() {
        return recursive && !name.isEmpty() ? name + "/" : name;
    }

    GcsObject single(Session session) {
        long generation =
                session.store().stat(name).orElseThrow(() -> nothingAt(session)).generation();
        return PolicyEditor.bucketIn(session).object(name, generation, false);
    }

    void forEach(Session session, IoConsumer<GcsObject> action) throws IOException {
        AtomicBoolean found = new AtomicBoolean();
        PolicyEditor.bucketIn(session).forEachObject(prefix(), allVersions, object -> {
            if (recursive || object.name().equals(name)) {
                found.set(true);
                action.accept(object);
            }
        });
        if (!found.get()) {
            throw nothingAt(session);
        }
    }

    private ConfigException nothingAt(Session session) {
        return new ConfigException("There is no object " + (recursive ? "below " : "")
                + session.store().url(prefix()) + ". Correct object, which is relative to bucketUrl"
                + (recursive ? "." : ", or set recursive for a folder."));
    }
}
