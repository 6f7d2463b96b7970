/** Turns a rule and an execution into the parts of a key, or into the reason why there can be none. */
@NullMarked
package dev.gcscache.goals.inputs;

import org.jspecify.annotations.NullMarked;
