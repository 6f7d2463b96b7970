/** The local Maven repository as layers, of which only the difference moves. */
@NullMarked
package dev.gcscache.repository;

import org.jspecify.annotations.NullMarked;
