/**
 * Hints for the JIT, which keep the hooks' usual paths short and their rare paths out of the application's compiled code,
 * and one that hides a frame.
 * The build turns them into the JDK's own annotations of the same names, which HotSpot honours in the hooks because
 * those are defined inside {@code java.base}. Any other JVM ignores them.
 */
@NullMarked
package io.promisewatch.agent.jit;

import org.jspecify.annotations.NullMarked;
