/** The promise, its combinators and the engine that runs them. Start at {@code Promise}. */
@NullMarked
package io.promisewatch;

import org.jspecify.annotations.NullMarked;
