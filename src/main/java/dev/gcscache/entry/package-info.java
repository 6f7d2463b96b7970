/** The layout in the store: where an entry's objects are, and what its metadata and file indexes say. */
@NullMarked
package dev.gcscache.entry;

import org.jspecify.annotations.NullMarked;
