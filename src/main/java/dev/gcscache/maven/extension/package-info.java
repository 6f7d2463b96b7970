/** The one place where the plugin meets Maven's session and another plugin's execution. */
@NullMarked
package dev.gcscache.maven.extension;

import org.jspecify.annotations.NullMarked;
