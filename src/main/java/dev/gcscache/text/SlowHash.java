package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** The hash of a value that may be a password. Whoever reads it pays for each guess what a build pays once. */
public final class SlowHash {
    private static final int ROUNDS = 50_000;

    private SlowHash() {}

    /** 64 hex digits. The salt names the project and the setting, so that no table of guesses serves two of them. */
    public static String of(String salt, String value) {
        try {
            return HexFormat.of()
                    .formatHex(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(new PBEKeySpec(
                                    value.toCharArray(), ("gcs-cache " + salt).getBytes(UTF_8), ROUNDS, 256))
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new CacheException("This JVM has no PBKDF2. Run Maven on a standard JDK.", e);
        }
    }
}
