/** The monitoring service: {@code fleet} polls instances, {@code history} stores what they say, {@code web} serves it. */
@NullMarked
package io.promisewatch.dashboard;

import org.jspecify.annotations.NullMarked;
