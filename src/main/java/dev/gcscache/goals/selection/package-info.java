/** Runs only the test classes that a change can affect. */
@NullMarked
package dev.gcscache.goals.selection;

import org.jspecify.annotations.NullMarked;
