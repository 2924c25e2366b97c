/**
 * The promise, its combinators and the engine that runs them. Users start at {@code Promise} and {@code Promises}; {@code
 * Engine} and {@code Scheduler} say where handlers run.
 *
 * <p>The package-private classes come in families:
 *
 * <ul>
 *   <li>{@code Node} is the state machine behind every promise. A {@code SourceNode} is settled from outside, a {@code
 *       StepNode} by a handler, and a {@code RelayNode} by its parent. A {@code Reaction} is whatever waits for one,
 *       and {@code Adoption} lets one follow another.
 *   <li>{@code StepBodies} and {@code JdkSteps} say what each kind of step does with an outcome.
 *   <li>The {@code ...Combinator} classes wait for several promises. A new one extends {@code CombinatorNode}.
 * </ul>
 *
 * <p>When and where a handler runs is decided in {@code internal.schedule}, which sees a node as a {@code Source} or a
 * {@code Step}.
 */
@NullMarked
package io.promisewatch;

import org.jspecify.annotations.NullMarked;
