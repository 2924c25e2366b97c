/**
 * Settings. {@code Settings} reads and checks their text, {@code KnownSettings} finds misspelt names, and
 * {@code MonitorConfig} holds a monitor's.
 */
@NullMarked
package io.promisewatch.monitor.internal.config;

import org.jspecify.annotations.NullMarked;
