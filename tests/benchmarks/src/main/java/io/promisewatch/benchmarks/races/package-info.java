/** Races of two threads. jcstress runs them on the real processor, and Lincheck through chosen interleavings. */
@NullMarked
package io.promisewatch.benchmarks.races;

import org.jspecify.annotations.NullMarked;
