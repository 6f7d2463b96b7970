/** Tar and its codecs, as pipelines of blocks that run on all cores. */
@NullMarked
package dev.gcscache.archive;

import org.jspecify.annotations.NullMarked;
