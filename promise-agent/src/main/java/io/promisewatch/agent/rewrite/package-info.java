/**
 * Writes the calls to the hooks into classes. {@code FutureKind} is what each kind of future implements. A
 * {@code ClassPatch} changes one of a kind's own classes. {@code ApplicationRewriter} changes the application's:
 * {@code FutureTypes} tells it which calls yield futures, and {@code ResultUses} what the code does with each.
 */
@NullMarked
package io.promisewatch.agent.rewrite;

import org.jspecify.annotations.NullMarked;
