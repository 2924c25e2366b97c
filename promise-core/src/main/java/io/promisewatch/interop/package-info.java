/**
 * Bridges to code that knows nothing of promises. {@code Functions} lifts ordinary functions and objects, {@code
 * Callbacks} and {@code ErrorFirst} lift APIs with callbacks, and {@code Eventual} takes calls for an object that has not
 * arrived.
 *
 * <p>Behind them, {@code Proxies} makes the objects for users' interfaces, {@code Style} and {@code Types} match their
 * methods to the target's, and {@code Mailbox} keeps calls in order.
 */
@NullMarked
package io.promisewatch.interop;

import org.jspecify.annotations.NullMarked;
