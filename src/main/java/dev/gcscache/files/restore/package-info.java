/** Builds trees aside, and swaps them into place under a journal. */
@NullMarked
package dev.gcscache.files.restore;

import org.jspecify.annotations.NullMarked;
