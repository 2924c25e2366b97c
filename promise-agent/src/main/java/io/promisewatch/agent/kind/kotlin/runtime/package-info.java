/** Reads Kotlin's coroutines at run time. */
@NullMarked
package io.promisewatch.agent.kind.kotlin.runtime;

import org.jspecify.annotations.NullMarked;
