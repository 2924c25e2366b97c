/** Reads Guava's futures at run time. */
@NullMarked
package io.promisewatch.agent.kind.guava.runtime;

import org.jspecify.annotations.NullMarked;
