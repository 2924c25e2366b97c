/** Reads Kotlin's coroutines at run time. */
@NullMarked
package io.promisewatch.agent.kind.kotlin.hook;

import org.jspecify.annotations.NullMarked;
