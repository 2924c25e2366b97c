/**
 * What the monitor's parts share: daemon threads, a queue for code that may hang, and what bounds, escapes and
 * masks users' text.
 */
@NullMarked
package io.promisewatch.monitor.internal.support;

import org.jspecify.annotations.NullMarked;
