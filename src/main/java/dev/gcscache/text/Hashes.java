package dev.gcscache.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The hash functions in use, and their spellings. */
public final class Hashes {
    /** Copying one is much quicker than asking the JDK's providers, and a build makes tens of thousands. */
    private static final MessageDigest SHA_256 = lookUp("SHA-256");

    private Hashes() {}

    public static MessageDigest digest(String algorithm) {
        try {
            return algorithm.equals("SHA-256") ? (MessageDigest) SHA_256.clone() : lookUp(algorithm);
        } catch (CloneNotSupportedException otherProvider) {
            return lookUp(algorithm);
        }
    }

    private static MessageDigest lookUp(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new CacheException("This JVM has no " + algorithm + ". Run Maven on a standard JDK.", e);
        }
    }

    public static String hex(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest());
    }

    public static String hex(String algorithm, Path file) throws IOException {
        MessageDigest digest = digest(algorithm);
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return hex(digest);
    }

    public static String sha256(byte[] bytes) {
        return HexFormat.of().formatHex(digest("SHA-256").digest(bytes));
    }

    public static int crc32c(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    public static int crc32c(Path file) throws IOException {
        CRC32C crc = new CRC32C();
        byte[] buffer = new byte[(int) Math.min(Files.size(file) + 1, 1 << 16)];
        try (InputStream in = Files.newInputStream(file)) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                CancelledException.check();
                crc.update(buffer, 0, read);
            }
        }
        return (int) crc.getValue();
    }

    /** A CRC32C as Cloud Storage spells it: four big-endian bytes in base 64. */
    public static String encodeCrc(int crc) {
        return Base64.getEncoder()
                .encodeToString(ByteBuffer.allocate(4).putInt(crc).array());
    }

    public static @Nullable Integer decodeCrc(@Nullable String text) {
        if (text == null || text.length() != 8 || !text.endsWith("==")) {
            return null;
        }
        try {
            return ByteBuffer.wrap(Base64.getDecoder().decode(text)).getInt();
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** A quick 64-bit hash that tells texts apart; it does not resist someone who looks for collisions. */
    public static long of(String text) {
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = (Long.rotateLeft(hash, 23) ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
        }
        return mix(hash, 0);
    }

    /** Folds a value into a hash so that each of its bits affects every bit of the result. */
    public static long mix(long hash, long value) {
        long mixed = hash * 0x9E3779B97F4A7C15L + value;
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
