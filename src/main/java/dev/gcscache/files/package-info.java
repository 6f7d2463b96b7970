/** What the file system says of a name, and walking and selecting trees. */
@NullMarked
package dev.gcscache.files;

import org.jspecify.annotations.NullMarked;
