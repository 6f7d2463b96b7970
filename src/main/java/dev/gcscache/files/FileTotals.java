package dev.gcscache.files;

import dev.gcscache.text.Format;
import java.util.Collection;
import java.util.function.Function;

/** How many files, with how many bytes. */
public record FileTotals(long files, long bytes) {
    public static final FileTotals NONE = new FileTotals(0, 0);

    public static <T> FileTotals sum(Collection<T> items, Function<T, FileTotals> each) {
        return items.stream().map(each).reduce(NONE, FileTotals::plus);
    }

    public FileTotals plus(FileTotals other) {
        return new FileTotals(files + other.files, bytes + other.bytes);
    }

    public boolean isEmpty() {
        return files == 0;
    }

    @Override
    public String toString() {
        return Format.count(files, "file") + ", " + Format.bytes(bytes);
    }
}
