package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Text;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Tells whether a file is what its name says. Without a checksum, Maven takes an error page or half a file for an artifact. */
public final class FileFormats {
    private static final Pattern WEB_PAGE = Pattern.compile("(?i)\\s*<(!doctype\\s+html|html)");
    private static final Set<String> ZIP =
            Set.of("jar", "war", "ear", "rar", "aar", "nar", "kar", "hpi", "jpi", "nbm", "zip");
    private static final Set<String> GZIP = Set.of("gz", "tgz");
    private static final int HEAD = 1024;

    /** No pom comes near this, and it is read into memory. */
    private static final int MAX_XML = 64 << 20;

    private FileFormats() {}

    /** Whether the file has the format that its own name says. It unpacks an archive, to check each member's CRC. */
    public static boolean isIntact(Path file) throws IOException {
        return opens(FileNames.toText(file), file, true);
    }

    /** {@code name} gives the format. Only with {@code thorough} is an archive unpacked to its end, which takes long. */
    static boolean opens(RemoteFile name, Path file, boolean thorough) throws IOException {
        return name.isMetadata() ? isXml(file, Set.of("metadata")) : opens(name.path(), file, thorough);
    }

    /** Whether {@link #opens} reads such a file to its end. Only a checksum can tell that any other is whole. */
    static boolean showsDamage(RemoteFile name) {
        String type = typeOf(name.path());
        return ZIP.contains(type) || GZIP.contains(type) || type.equals("pom") || name.isMetadata();
    }

    private static String typeOf(String name) {
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    private static boolean opens(String name, Path file, boolean thorough) throws IOException {
        String type = typeOf(name);
        if (ZIP.contains(type)) {
            return isZip(file, thorough);
        } else if (GZIP.contains(type)) {
            return isGzip(file, thorough);
        }
        return switch (type) {
            case "bz2", "tbz2" -> startsWith(file, "BZh");
            case "xz", "txz" -> startsWith(file, "\u00fd7zXZ");
            case "7z" -> startsWith(file, "7z");
            // Some early poms have the root "model".
            case "pom" -> isXml(file, Set.of("project", "model"));
            case "html", "htm", "xhtml" -> true;
            default -> !WEB_PAGE.matcher(Text.decode(head(file))).lookingAt();
        };
    }

    private static boolean isZip(Path file, boolean thorough) throws IOException {
        // Any bytes are a name in this charset.
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            return !thorough || membersMatch(zip);
        } catch (ZipException | EOFException e) {
            return false;
        } catch (NoSuchFileException | FileNotFoundException | InvalidPathException e) {
            // A File cannot hold a name that the locale cannot spell.
            return startsWith(file, "PK");
        }
    }

    /** A ZipFile compares no CRC by itself, so Java loads a damaged class without a word. */
    private static boolean membersMatch(ZipFile zip) throws IOException {
        byte[] buffer = new byte[1 << 16];
        // Of two members with one name, ZipFile opens the one that it has listed last.
        for (Enumeration<? extends ZipEntry> members = zip.entries(); members.hasMoreElements(); ) {
            ZipEntry member = members.nextElement();
            CRC32 crc = new CRC32();
            // Some tools call an empty member deflated, and give it no stream.
            if (member.getCompressedSize() > 0) {
                try (InputStream in = zip.getInputStream(member)) {
                    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                        crc.update(buffer, 0, read);
                    }
                }
            }
            if (crc.getValue() != member.getCrc()) {
                return false;
            }
        }
        return true;
    }

    private static boolean isGzip(Path file, boolean thorough) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                InputStream unpacked = new GZIPInputStream(in, 1 << 16)) {
            if (thorough) {
                unpacked.transferTo(OutputStream.nullOutputStream());
            }
            return true;
        } catch (ZipException | EOFException e) {
            return false;
        }
    }

    private static boolean isXml(Path file, Set<String> roots) throws IOException {
        return Files.size(file) <= MAX_XML && XmlOutline.isWhole(Text.decode(Files.readAllBytes(file)), roots);
    }

    private static boolean startsWith(Path file, String signature) throws IOException {
        return new String(head(file), ISO_8859_1).startsWith(signature);
    }

    private static byte[] head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(HEAD);
        }
    }
}
