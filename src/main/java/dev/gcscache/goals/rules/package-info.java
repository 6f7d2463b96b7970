/** What the goals of other plugins read and write, as data: the built-in rules and those of the user. */
@NullMarked
package dev.gcscache.goals.rules;

import org.jspecify.annotations.NullMarked;
