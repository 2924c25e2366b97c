/**
 * One package for each kind of future. Each has a {@code FutureKind}, which says what to rewrite, and a {@code runtime}
 * package with the model that reads such a future at run time.
 */
@NullMarked
package io.promisewatch.agent.kind;

import org.jspecify.annotations.NullMarked;
