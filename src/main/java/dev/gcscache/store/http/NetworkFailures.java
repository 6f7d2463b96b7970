package dev.gcscache.store.http;

import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.net.MalformedURLException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;

/** Tells passing network failures from lasting ones. */
public final class NetworkFailures {
    private NetworkFailures() {}

    /** A request that got no whole reply. {@code action} completes "Cannot ...". */
    public static StoreException of(String action, Throwable failure) {
        String start = "Cannot " + action + ": ";
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String reason = Text.withoutUrlSecrets(CacheException.reason(cause));
            if (cause instanceof SocketTimeoutException) {
                return new StoreException(StoreException.Kind.STALLED, start + reason + " (stallTimeout).", failure);
            } else if (cause instanceof UnknownHostException) {
                return new StoreException(
                        StoreException.Kind.TRANSIENT, start + "unknown host " + reason + ".", failure);
            } else if (cause instanceof CertificateException) {
                return permanent(
                        start + "the server's certificate is not trusted (" + reason
                                + "). Check the endpoint, or add the certificate to the JVM's trust store.",
                        failure);
            } else if (cause instanceof MalformedURLException || cause instanceof ProxyRefusedException) {
                return permanent(start + reason + ".", failure);
            }
        }
        String reason = Text.shorten(Text.withoutUrlSecrets(CacheException.reason(failure)), 200);
        return new StoreException(StoreException.Kind.TRANSIENT, start + reason + ".", failure);
    }

    private static StoreException permanent(String message, Throwable failure) {
        return new StoreException(StoreException.Kind.PERMANENT, message, failure);
    }
}
