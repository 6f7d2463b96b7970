/** The HTTP transport under Google's clients: proxies, stall detection and cancellation, with no JVM-wide state. */
@NullMarked
package dev.gcscache.store.http;

import org.jspecify.annotations.NullMarked;
