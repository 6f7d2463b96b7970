package dev.gcscache.files;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.nio.file.Path;

/** A file changed between being listed and being read, so what was read may be torn. */
public final class ChangedException extends CacheException {
    private static final long serialVersionUID = 1L;

    private final String file;

    public ChangedException(Path file) {
        super(Text.printable(FileNames.toText(file)) + " changed while it was being stored, so nothing was published."
                + " Stop what writes to it, or leave it out with excludes.");
        this.file = Text.printable(FileNames.toText(file));
    }

    public String file() {
        return file;
    }
}
