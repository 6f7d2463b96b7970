package dev.gcscache.store.gcs;

import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.LastExchange;
import dev.gcscache.store.http.NetworkFailures;
import dev.gcscache.store.http.Transport;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who makes the requests, and their current access token. Thread-safe. */
public final class Identity {
    public static final String HOW_TO_SIGN_IN =
            "Sign in with mvn gcs-cache:auth -Dgcs-cache.keyConfigFile=key.json, or set"
                    + " keyConfigFile or GOOGLE_APPLICATION_CREDENTIALS.";

    private static final Duration MARGIN = Duration.ofMinutes(1);

    private final String name;
    private final String source;
    private final @Nullable Transport transport;
    private final @Nullable IoSupplier<Token> tokens;
    private final Lock lock = new ReentrantLock();
    private final AtomicReference<@Nullable Token> token = new AtomicReference<>();

    /** An access token. It does not print itself. */
    record Token(String value, Instant expiry) {
        @Override
        public String toString() {
            return "a token until " + expiry;
        }
    }

    Identity(String name, String source, @Nullable Transport transport, @Nullable IoSupplier<Token> tokens) {
        this.name = name;
        this.source = source;
        this.transport = transport;
        this.tokens = tokens;
    }

    public static Identity of(JsonKey key, Connections connections) {
        Transport transport = new Transport(connections);
        return new Identity(key.identity(), key.source(), transport, GoogleKeys.tokens(key, transport));
    }

    static Identity ofToken(String value, String source) {
        return new Identity("the owner of the access token", source, null, () -> new Token(value, Instant.MAX));
    }

    static Identity anonymous(String reason) {
        return new Identity("an anonymous caller", reason, null, null);
    }

    public String name() {
        return name;
    }

    /** Where the credentials came from, or why there are none. */
    public String source() {
        return source;
    }

    public boolean isAnonymous() {
        return tokens == null;
    }

    /** A token that is good for a while, or null when anonymous. It tries once; the caller retries. */
    public @Nullable String token() {
        if (tokens == null) {
            return null;
        }
        CancelledException.lock(lock);
        try {
            Token current = token.get();
            if (current == null || current.expiry().isBefore(Instant.now().plus(MARGIN))) {
                current = fetch(tokens);
                token.set(current);
            }
            return current.value();
        } finally {
            lock.unlock();
        }
    }

    /** Drops a token that the service refused, and tells whether a new one can be had. */
    public boolean discard(@Nullable String refused) {
        token.updateAndGet(current -> current != null && current.value().equals(refused) ? null : current);
        return transport != null;
    }

    private Token fetch(IoSupplier<Token> supplier) {
        LastExchange last = transport == null ? new LastExchange() : transport.last();
        last.clear();
        try {
            return supplier.get();
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            String action = "sign in as " + name + " with " + source;
            IOException broken = last.failure();
            if (broken != null) {
                throw NetworkFailures.of(action, broken);
            } else if (StoreException.isTransient(last.status()) || isRateLimit(e)) {
                throw new StoreException(
                        StoreException.passing(last.status()),
                        "Cannot " + action + ": the token service answered " + last.status() + ".");
            }
            throw new StoreException(
                    StoreException.Kind.PERMANENT, "Cannot " + action + ": " + refusal(e, last.status()));
        }
    }

    private static boolean isRateLimit(Exception failure) {
        return words(failure).toLowerCase(Locale.ROOT).contains("ratelimitexceeded");
    }

    private static String words(Exception failure) {
        StringBuilder words = new StringBuilder();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            words.append(cause.getMessage()).append('\n');
        }
        return words.toString();
    }

    private static String refusal(Exception failure, int status) {
        String words = words(failure);
        if (status == 0) {
            return Text.withoutUrlSecrets(words.lines().findFirst().orElse("")) + " Check the key's credential source.";
        } else if (status < 300) {
            return "the reply holds no token. Check the key's token address, and any proxy.";
        }
        // Only the fields that explain: the rest of a reply may repeat the request.
        Matcher field = Pattern.compile("\"(?:error|error_description|message)\" *: *\"([^\"]*)\"|Error code (.*)")
                .matcher(words);
        Set<String> reasons = new LinkedHashSet<>();
        while (field.find()) {
            reasons.add(Objects.requireNonNullElse(field.group(1), field.group(2)));
        }
        String reason = reasons.isEmpty() ? "HTTP " + status : Text.shorten(String.join(": ", reasons), 300);
        return "the login was refused (" + reason
                + "). Check that the key is still valid and the clock is right, or use a new key.";
    }
}
