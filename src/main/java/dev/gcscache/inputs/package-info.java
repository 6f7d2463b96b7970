/** What work is made from: typed inputs, their hashes and places, keys, and what has changed. */
@NullMarked
package dev.gcscache.inputs;

import org.jspecify.annotations.NullMarked;
