/**
 * What an incident says of the code that led to it. Its trace is a list of {@code Segment}s, each with {@code Frame}s and
 * perhaps a {@code StepTiming}. {@code RequestContext} describes the request that the code was serving, and {@code
 * TraceMode} sets how much of each stack is recorded.
 */
@NullMarked
package io.promisewatch.monitor.trace;

import org.jspecify.annotations.NullMarked;
