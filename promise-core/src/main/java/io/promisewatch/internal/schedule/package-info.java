/**
 * Decides when, and on which thread, a handler runs. It sees a promise only as a {@code Source} of an outcome, and a
 * handler only as a {@code Step}.
 *
 * <p>A {@code Turn} runs handlers in a loop, {@code Dispatcher} chooses the turn and its thread, and {@code SerialQueues}
 * explains their order. The threads themselves are in the {@code pool} package.
 */
@NullMarked
package io.promisewatch.internal.schedule;

import org.jspecify.annotations.NullMarked;
