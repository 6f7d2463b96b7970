package dev.gcscache.inputs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.zip.ZipFile;

/** What a jar tells without being unpacked: its files and folders in the order of their names, and its manifest. */
public record JarListing(List<Item> items, JarManifest manifest) {
    /** A file or a folder. */
    public record Item(String name, long size, long crc) {}

    static JarListing of(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return new JarListing(
                    zip.stream()
                            .map(item -> new Item(item.getName(), item.getSize(), item.getCrc()))
                            .sorted(Comparator.comparing(Item::name))
                            .toList(),
                    JarManifest.in(jar));
        }
    }
}
