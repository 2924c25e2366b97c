/**
 * The monitoring service.
 *
 * <p>{@code fleet} polls instances and takes their pushes, {@code history} stores what they report, {@code notify} tells
 * people of it, and {@code web} serves the API and the page. {@code database} keeps the database usable through crashes and
 * outages. This package has the start and the settings.
 */
@NullMarked
package io.promisewatch.dashboard;

import org.jspecify.annotations.NullMarked;
