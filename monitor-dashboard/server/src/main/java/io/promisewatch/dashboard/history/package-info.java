/**
 * Stores what instances report, each incident counted once, and answers questions about it.
 *
 * <p>An {@code InstanceSnapshot} goes through {@code HistoryWriter} into a transaction of {@code HistoryDatabase}, where
 * {@code SnapshotIngest} adds what is new to the rows ({@code *Row}) of a {@code WriteBatch}. {@code ProblemHistory} reads
 * those rows into {@code HistoryViews}, and {@code Retention} deletes old ones. The migrations describe the tables.
 */
@NullMarked
package io.promisewatch.dashboard.history;

import org.jspecify.annotations.NullMarked;
