/**
 * No API: this package and those below it may change in any release.
 *
 * <p>{@code FlowSupport} is what the flow and interop packages need of the engine, and every promise offers it as a {@code
 * FlowOrigin}. The root package implements both. Below are the {@code bridge} to them, the {@code schedule} of the
 * handlers, the worker {@code pool} and the {@code timer} thread.
 */
@NullMarked
package io.promisewatch.internal;

import org.jspecify.annotations.NullMarked;
