/** What a goal was seen to read, and what cannot be seen, in the JVM of Maven and in those that it starts. */
@NullMarked
package dev.gcscache.goals.observe;

import org.jspecify.annotations.NullMarked;
