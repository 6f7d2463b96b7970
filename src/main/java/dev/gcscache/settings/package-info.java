/** Turns the text of parameters into typed requests. Nothing below this package knows a parameter by its name. */
@NullMarked
package dev.gcscache.settings;

import org.jspecify.annotations.NullMarked;
