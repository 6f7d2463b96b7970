/** Declared caches: directories, and the commands and executions that fill them. */
@NullMarked
package dev.gcscache.declared;

import org.jspecify.annotations.NullMarked;
