/**
 * Keeps the database usable, and knows nothing of what is in it.
 *
 * <p>{@code DatabaseWatch} notices an outage, reports it as health, and ends it. {@code EncodingSafeJdbc} keeps text
 * storable. {@code H2Opener} and {@code H2Commits} make the default H2 file survive a crash and a full disk.
 */
@NullMarked
package io.promisewatch.dashboard.database;

import org.jspecify.annotations.NullMarked;
