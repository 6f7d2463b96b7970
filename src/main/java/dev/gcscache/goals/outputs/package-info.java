/** Which files a goal has made, among those of other goals; clearing and restoring them. */
@NullMarked
package dev.gcscache.goals.outputs;

import org.jspecify.annotations.NullMarked;
