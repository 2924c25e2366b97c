/** The Java agent. It has no API: applications name its jar in {@code -javaagent}. */
@NullMarked
package io.promisewatch.agent;

import org.jspecify.annotations.NullMarked;
