/** What the caches have done, and its readers: the log, the build's summary and its page. */
@NullMarked
package dev.gcscache.report;

import org.jspecify.annotations.NullMarked;
