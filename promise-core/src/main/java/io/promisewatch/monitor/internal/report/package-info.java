/**
 * Turns a failure or a hang into text. The {@code ReportBuilder} makes the {@code Report}, and the
 * {@code Fingerprinter} decides which problem it belongs to.
 */
@NullMarked
package io.promisewatch.monitor.internal.report;

import org.jspecify.annotations.NullMarked;
