/**
 * The monitoring service.
 *
 * <p>{@code fleet} finds instances and polls them, {@code history} stores what they report, and {@code web} serves the API
 * and the page. This package has the start and the settings.
 */
@NullMarked
package io.promisewatch.dashboard;

import org.jspecify.annotations.NullMarked;
