/**
 * Starts the agent. {@code HookClasses} defines the {@code runtime} packages inside the JDK. {@code Startup} reads the
 * settings, and installs the transformers for the kinds' classes and for the application's.
 */
@NullMarked
package io.promisewatch.agent.boot;

import org.jspecify.annotations.NullMarked;
