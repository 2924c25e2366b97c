/**
 * The handlers' types: functions of one to four arguments, a predicate, a consumer and a runnable. Unlike the JDK's they
 * may throw anything, and what they throw rejects a promise.
 */
@NullMarked
package io.promisewatch.function;

import org.jspecify.annotations.NullMarked;
