/** Stores what instances report, each incident counted once, and answers questions about it. */
@NullMarked
package io.promisewatch.dashboard.history;

import org.jspecify.annotations.NullMarked;
