package dev.gcscache.archive;

/** How a content is kept in the store. */
public enum Compression {
    GZIP(".tar.gz", "application/gzip", 4, 9),
    ZSTD(".tar.zst", "application/zstd", 3, 19),
    /** One object for each file. */
    NONE("", "application/octet-stream", 0, 22);

    private final String extension;
    private final String contentType;
    private final int defaultLevel;
    private final int maxLevel;

    Compression(String extension, String contentType, int defaultLevel, int maxLevel) {
        this.extension = extension;
        this.contentType = contentType;
        this.defaultLevel = defaultLevel;
        this.maxLevel = maxLevel;
    }

    public String extension() {
        return extension;
    }

    public String contentType() {
        return contentType;
    }

    public int defaultLevel() {
        return defaultLevel;
    }

    public int maxLevel() {
        return maxLevel;
    }
}
