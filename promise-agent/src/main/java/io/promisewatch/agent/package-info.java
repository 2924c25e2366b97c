/**
 * The Java agent. It has no API: applications name its jar in {@code -javaagent}, or have it as a dependency.
 *
 * <p>{@code PromiseAgent} and {@code SelfAttach} are the two ways in. {@code Startup} then installs each of the kinds of
 * future under {@code kind}, and the transformer that has {@code rewrite} put hooks into the application's classes. The
 * hooks in {@code hook} follow futures at run time, and reach a monitor through {@code link}.
 */
@NullMarked
package io.promisewatch.agent;

import org.jspecify.annotations.NullMarked;
