package dev.gcscache.entry;

import dev.gcscache.archive.Compression;

/** The classic names of one content: those under which the npm tool and gsutil find the latest version. */
public record ClassicName(String name, Compression compression) {
    /** Whatever an entry holds that does not list its contents. */
    static ClassicName unlisted(boolean archivesOnly) {
        return new ClassicName("", archivesOnly ? Compression.GZIP : Compression.NONE);
    }

    public boolean isUnlisted() {
        return name.isEmpty();
    }

    public boolean isArchive() {
        return compression != Compression.NONE;
    }

    /** The archive, or the file index. */
    public String object(Coordinates at) {
        return isArchive() ? at.archive(name, compression) : at.index(name);
    }

    public boolean uses(Coordinates at, String object) {
        return isArchive()
                ? object.equals(object(at))
                : object.startsWith(at.files(name)) || object.startsWith(at.extras(name));
    }
}
