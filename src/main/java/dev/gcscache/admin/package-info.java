/** The goals that set up and look after a project and its bucket: init, list, prune, grants and doctor. */
@NullMarked
package dev.gcscache.admin;

import org.jspecify.annotations.NullMarked;
