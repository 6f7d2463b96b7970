/** This machine's variables, paths, small files and threads, and the way to its log. */
@NullMarked
package dev.gcscache.machine;

import org.jspecify.annotations.NullMarked;
