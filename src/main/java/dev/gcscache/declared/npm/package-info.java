/** What exists only for the npm tool and gsutil: the classic names of the latest version, and uncompressed entries. */
@NullMarked
package dev.gcscache.declared.npm;

import org.jspecify.annotations.NullMarked;
