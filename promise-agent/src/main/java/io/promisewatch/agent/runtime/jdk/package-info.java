/**
 * Reads and marks objects without a call that the application could notice. It knows nothing of futures.
 */
@NullMarked
package io.promisewatch.agent.runtime.jdk;

import org.jspecify.annotations.NullMarked;
