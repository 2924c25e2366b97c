/**
 * Writes the calls to the hooks into classes. {@code FutureKind} is what each kind of future implements. A
 * {@code ClassPatch} changes one of a kind's own classes, and {@code ApplicationRewriter} the application's.
 */
@NullMarked
package io.promisewatch.agent.rewrite;

import org.jspecify.annotations.NullMarked;
