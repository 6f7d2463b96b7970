/** The build around a goal: its branch, what lasts for it, and a supervised way to the store. */
@NullMarked
package dev.gcscache.session;

import org.jspecify.annotations.NullMarked;
