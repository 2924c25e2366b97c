/**
 * Records cheaply where steps are attached, and decodes that when something fails. The {@code Tracer} gives each
 * step a {@code TraceStep} with its {@code CallSite}; the {@code Stitcher} turns a chain of those into a trace; and the
 * {@code FrameFilter} tells the application's frames from the rest.
 */
@NullMarked
package io.promisewatch.monitor.internal.capture;

import org.jspecify.annotations.NullMarked;
