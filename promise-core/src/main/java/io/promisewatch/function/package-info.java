/** Functions that may throw anything. What they throw rejects a promise. */
@NullMarked
package io.promisewatch.function;

import org.jspecify.annotations.NullMarked;
