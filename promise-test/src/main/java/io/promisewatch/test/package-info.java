/**
 * Support for tests. {@link io.promisewatch.test.PromiseWatchExtension} fails a test that leaves an unhandled rejection,
 * {@link io.promisewatch.test.UnhandledRejections} lets a test expect one, and {@link io.promisewatch.test.VirtualTime}
 * moves the clock.
 *
 * <p>Behind them, a {@code WatchedTest} is one run of a test. It owns a {@code TestEngine}, whose handlers run on a
 * {@code TrackingExecutor} so that the test's end can wait for them, and whose reports gather in {@code OpenRejections}.
 */
@NullMarked
package io.promisewatch.test;

import org.jspecify.annotations.NullMarked;
