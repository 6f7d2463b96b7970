/** The flow for goals that a rule describes: key, look up, restore or run, store. */
@NullMarked
package dev.gcscache.goals;

import org.jspecify.annotations.NullMarked;
