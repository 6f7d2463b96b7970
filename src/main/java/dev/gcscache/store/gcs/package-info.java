/** Cloud Storage as an object store, and signing in to it. */
@NullMarked
package dev.gcscache.store.gcs;

import org.jspecify.annotations.NullMarked;
