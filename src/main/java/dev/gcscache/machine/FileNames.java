package dev.gcscache.machine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * Carries file names between paths, text and bytes without loss, in any locale.
 *
 * <p>A POSIX name is bytes. As text it is UTF-8, and a byte that is not UTF-8 stands as a lone surrogate, U+DC80 to
 * U+DCFF. The JVM converts names in the locale's charset, so where that would lose something, a name travels as a
 * percent-encoded URI.
 */
public final class FileNames {
    private static final boolean NATIVE_UTF8 = "UTF-8".equalsIgnoreCase(System.getProperty("sun.jnu.encoding"));
    private static final int ESCAPE = 0xDC00;

    private FileNames() {}

    /** Resolves a path with forward slashes against a directory. */
    public static Path resolve(Path directory, String path) {
        if (path.isEmpty()) {
            return directory;
        }
        return isAscii(path) ? directory.resolve(path) : directory.resolve(toPath(directory.getFileSystem(), path));
    }

    /** Whether the JVM has met bytes in it that the locale cannot spell, as in a variable, a property or an argument. */
    static boolean isGarbled(String text) {
        return text.indexOf('\uFFFD') >= 0;
    }

    /** As {@link #resolve}, but a garbled name stands for the one name on the disk that the JVM garbles in the same way. */
    static Path find(Path directory, String path) {
        if (!isGarbled(path) || !isBytes(directory.getFileSystem())) {
            return resolve(directory, path);
        }
        Path found = directory.resolve(path.startsWith("/") ? "/" : "");
        for (String name : Text.split(path, '/')) {
            List<Path> alike = isGarbled(name) ? spelledAs(name, found) : List.of();
            found = alike.size() == 1 ? alike.get(0) : resolve(found, name);
        }
        return found;
    }

    private static List<Path> spelledAs(String name, Path directory) {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(one -> one.getFileName().toString().equals(name)).toList();
        } catch (IOException | UncheckedIOException unlisted) {
            return List.of();
        }
    }

    /** A path that is spelled exactly like the text, down to a trailing slash in a link's target. */
    public static Path toPath(FileSystem fileSystem, String text) {
        boolean plain = isAscii(text) || (NATIVE_UTF8 && isUnicode(text));
        if (!isBytes(fileSystem) || (plain && !text.endsWith("/") && !text.contains("//")) || text.equals("/")) {
            return fileSystem.getPath(text);
        } else if (text.indexOf(0) >= 0) {
            throw new InvalidPathException(text, "Nul character not allowed");
        }
        int doubled = text.lastIndexOf("//");
        if (doubled > 0 && doubled + 2 < text.length()) {
            // The JDK squeezes slashes even in a URI, but not where it joins two paths.
            return toPath(fileSystem, text.substring(0, doubled + 1))
                    .resolve(toPath(fileSystem, text.substring(doubled + 2)));
        }
        boolean absolute = text.startsWith("/");
        byte[] bytes = encode(absolute ? text.substring(1) : text);
        Path path =
                Path.of(URI.create("file:///" + HexFormat.of().withPrefix("%").formatHex(bytes)));
        return absolute ? path : path.subpath(0, path.getNameCount());
    }

    /** The path's text, with forward slashes. */
    public static String toText(Path path) {
        String text = path.toString();
        if (!isBytes(path.getFileSystem())) {
            return text.replace(path.getFileSystem().getSeparator(), "/");
        } else if (isAscii(text) || (NATIVE_UTF8 && !isGarbled(text))) {
            return text;
        }
        // The extra segment keeps toUri from adding a slash of its own to a directory.
        String uri = Path.of("/").resolve(path).resolve("x").toUri().getRawPath();
        String encoded = uri.substring(path.isAbsolute() ? 0 : 1, uri.lastIndexOf("/x"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < encoded.length(); ) {
            boolean escaped = encoded.charAt(at) == '%';
            bytes.write(escaped ? HexFormat.fromHexDigits(encoded, at + 1, at + 3) : encoded.charAt(at));
            at += escaped ? 3 : 1;
        }
        return decode(bytes.toByteArray(), 0, bytes.size());
    }

    public static byte[] encode(String text) {
        if (isUnicode(text)) {
            return text.getBytes(UTF_8);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        text.codePoints().forEach(c -> {
            if (c >= ESCAPE + 0x80 && c <= ESCAPE + 0xff) {
                bytes.write(c);
            } else {
                bytes.writeBytes(Character.toString(c).getBytes(UTF_8));
            }
        });
        return bytes.toByteArray();
    }

    public static String decode(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, UTF_8);
        if (!isGarbled(text)) {
            return text;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, offset, length);
        CharBuffer out = CharBuffer.allocate(length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE + (in.get() & 0xff)));
        }
        return out.flip().toString();
    }

    /** Whether the text is proper Unicode, with no stand-in for a raw byte. */
    public static boolean isUnicode(String text) {
        return isAscii(text) || text.codePoints().noneMatch(c -> Character.getType(c) == Character.SURROGATE);
    }

    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }

    private static boolean isBytes(FileSystem fileSystem) {
        return File.separatorChar == '/' && fileSystem.equals(FileSystems.getDefault());
    }
}
