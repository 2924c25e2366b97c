/**
 * The Java agent. It has no API: applications name its jar in {@code -javaagent}, which calls {@code PromiseAgent}, or have
 * it as a dependency, and {@code SelfAttach} attaches it. docs/architecture.md has a map of the packages below.
 */
@NullMarked
package io.promisewatch.agent;

import org.jspecify.annotations.NullMarked;
