/**
 * Stores what instances report, each incident counted once, and answers questions about it.
 *
 * <p>An {@code InstanceSnapshot} goes through {@code HistoryWriter} into a transaction of {@code HistoryDatabase}, where
 * {@code SnapshotIngest} adds what is new to the rows ({@code *Row}) of a {@code WriteBatch}, and what must be told to the
 * {@code NotificationQueue}. {@code ProblemHistory} and {@code RunHistory} read those rows, {@code ProblemTriage} changes
 * them for people, and {@code Retention} deletes old ones. The migrations describe the tables.
 */
@NullMarked
package io.promisewatch.dashboard.history;

import org.jspecify.annotations.NullMarked;
