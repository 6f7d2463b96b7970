/** The object store: one small interface, the one layer that retries it, parallel transfers, and the folder store. */
@NullMarked
package dev.gcscache.store;

import org.jspecify.annotations.NullMarked;
