package dev.gcscache.files;

import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A tree in a few numbers.
 *
 * @param fingerprint of names, kinds, sizes, modes, times and link targets, in any order; it does not read content
 * @param files regular files, counting each name of a hard-linked one
 * @param entries every name, the root included
 * @param lastChange no file in the tree has changed since, in nanoseconds
 */
public record Summary(String fingerprint, long files, long bytes, long entries, long lastChange) {

    /** Adds entries up. */
    public static final class Builder {
        private final Selection selection;
        private long hash;
        private long files;
        private long bytes;
        private long entries;
        private long lastChange;

        public Builder(Selection selection) {
            this.selection = selection;
        }

        public void add(TreeItem entry, long changed) {
            entries++;
            if (entry.isFile()) {
                files++;
                bytes += entry.size();
            }
            boolean directory = entry.kind() == TreeItem.Kind.DIRECTORY;
            if (selection.isAddOnly(entry.path()) || (directory && selection.leadsToAddOnly(entry.path()))) {
                // Files that were there before a restore keep their own times, so only the names can be compared.
                hash += directory ? 0 : Hashes.of(entry.path());
            } else if (directory && selection.isFrame(entry.path())) {
                hash += entry.path().isEmpty() || selection.leadsToMatches(entry.path()) ? 0 : Hashes.of(entry.path());
            } else {
                long own = Hashes.mix(Hashes.of(entry.path()), entry.modified());
                if (entry.kind() == TreeItem.Kind.SYMLINK) {
                    hash += Hashes.mix(own, Hashes.of(entry.link()));
                } else {
                    hash += Hashes.mix(Hashes.mix(own, entry.mode()), directory ? -1 : entry.size());
                }
                lastChange = Math.max(lastChange, changed);
            }
        }

        public Summary build() {
            return new Summary(HexFormat.of().toHexDigits(hash), files, bytes, entries, lastChange);
        }
    }

    /** Walks a tree. */
    public static Summary of(Path root, Selection selection, int threads) throws IOException {
        Builder builder = new Builder(selection);
        Walker.walk(root, selection, false, threads, (path, file, stat) -> {
            if (stat.kind() != null) {
                builder.add(Listing.entry(path, file, stat), stat.changed());
            }
        });
        return builder.build();
    }

    /** What a walk would give now that the tree that was built has been moved to {@code root}, if that can be told. */
    public Optional<Summary> movedTo(Path root) throws IOException {
        // Moving the root is the last change, but only a change time shows when that was.
        return Stat.hasChangeTimes(root)
                ? Optional.of(new Summary(
                        fingerprint, files, bytes, entries, Stat.of(root).changed()))
                : Optional.empty();
    }

    /** Whether nothing in the tree was touched between an earlier summary and this one. */
    public boolean isUnchangedSince(Summary earlier) {
        return fingerprint.equals(earlier.fingerprint) && lastChange <= earlier.lastChange;
    }

    public FileTotals totals() {
        return new FileTotals(files, bytes);
    }
}
