/** Text, JSON, hashes and the exceptions that carry a message for the user. */
@NullMarked
package dev.gcscache.text;

import org.jspecify.annotations.NullMarked;
