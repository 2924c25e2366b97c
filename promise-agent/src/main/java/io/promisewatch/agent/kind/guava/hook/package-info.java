/** Reads Guava's futures at run time. */
@NullMarked
package io.promisewatch.agent.kind.guava.hook;

import org.jspecify.annotations.NullMarked;
