/** The results of goals as objects, in the bucket and on this machine. */
@NullMarked
package dev.gcscache.goals.results;

import org.jspecify.annotations.NullMarked;
