/** The {@code Deferred} of Kotlin's {@code async}. */
@NullMarked
package io.promisewatch.agent.kind.kotlin;

import org.jspecify.annotations.NullMarked;
