/** Measurements beside the peers. */
@NullMarked
package io.promisewatch.benchmarks;

import org.jspecify.annotations.NullMarked;
