package dev.gcscache.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells programs and libraries that run on one platform only. It does not look into archives. */
public final class NativeCode {
    private static final Pattern LIBRARY =
            Pattern.compile("(?is).*\\.(node|so(\\.\\d+)*|dylib|jnilib|dll|exe|pyd|lib|obj)");

    /** Nearly all files of a large tree have one of these endings, and need not be opened. */
    private static final Set<String> PORTABLE = Set.of(
            "js", "mjs", "cjs", "ts", "mts", "cts", "map", "json", "md", "css", "svg", "html", "xml", "txt", "java",
            "class", "jar", "py");

    private static final Pattern C_LIBRARY =
            Pattern.compile("(?:\\x00|/)(?:(ld-musl-|libc\\.musl-|libc\\.so\\x00)|ld-linux|libc\\.so\\.6\\x00)");
    private static final Map<Integer, String> ELF =
            Map.of(62, "x64", 183, "arm64", 21, "ppc64le", 22, "s390x", 243, "riscv64", 40, "arm", 3, "i386");
    private static final Map<Integer, String> MACH_O = Map.of(0x01000007, "x64", 0x0100000c, "arm64");
    private static final int HEAD = 20;

    /** The names of the libraries that a program needs come before its code. */
    private static final int NAMES = 4 << 20;

    private NativeCode() {}

    /** Whether a file of the tree is native. Those in a Maven repository have their platform in their names. */
    public static boolean isIn(Listing listing, Selection selection) throws IOException {
        AtomicBoolean found = new AtomicBoolean();
        listing.forEach(item -> {
            if (!found.get()
                    && item.kind() == TreeItem.Kind.FILE
                    && !selection.isAddOnly(item.path())
                    && !isPortable(item.path())) {
                Path file = listing.file(item);
                found.set(LIBRARY.matcher(FileNames.toText(file)).matches()
                        || isStaticLibrary(file)
                        || platformOf(file) != null);
            }
        });
        return found.get();
    }

    private static boolean isStaticLibrary(Path file) throws IOException {
        return FileNames.toText(file).matches("(?s).*\\.(a|rlib)")
                && Text.decode(read(file, HEAD)).startsWith("!<arch>");
    }

    public static boolean isPortable(String name) {
        return PORTABLE.contains(name.substring(name.lastIndexOf('.') + 1));
    }

    /** As far as the file's header tells: {@code linux-x64}, or only {@code windows}. Null if it is no program or library. */
    public static @Nullable String platformOf(Path file) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(Arrays.copyOf(read(file, HEAD), HEAD));
        int magic = head.getInt(0);
        if (magic == 0x7f454c46) {
            head.order(head.get(5) == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            return "linux-" + ELF.getOrDefault((int) head.getShort(18), "other");
        } else if (magic == 0xcffaedfe || magic == 0xcefaedfe) {
            return "macos-" + MACH_O.getOrDefault(Integer.reverseBytes(head.getInt(4)), "other");
        } else if (magic == 0xcafebabe && head.getInt(4) >= 0 && head.getInt(4) < 45) {
            // A universal binary counts its architectures where a class file has its version.
            return "macos";
        }
        return magic >>> 16 == 0x4d5a && (magic & 0xff) <= 1 ? "windows" : null;
    }

    /** {@code musl} or {@code glibc}; null for a file that needs neither. */
    public static @Nullable String libraryOf(Path file) throws IOException {
        Matcher needed = C_LIBRARY.matcher(new String(read(file, NAMES), ISO_8859_1));
        return !needed.find() ? null : needed.group(1) != null ? "musl" : "glibc";
    }

    private static byte[] read(Path file, int length) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(length);
        } catch (FileSystemException goneOrUnreadable) {
            // Whoever packs the file says so.
            return new byte[0];
        }
    }
}
