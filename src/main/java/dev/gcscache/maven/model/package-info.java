/** Maven's project, configuration, artifacts and log in the core's terms. */
@NullMarked
package dev.gcscache.maven.model;

import org.jspecify.annotations.NullMarked;
