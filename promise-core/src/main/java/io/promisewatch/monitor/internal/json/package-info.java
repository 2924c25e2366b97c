/**
 * The JSON that docs/endpoint.md describes, which the starter serves and a push sends.
 *
 * <p>{@code EndpointJson} makes the two answers from {@code ProblemJson} and {@code IncidentJson}, as maps
 * ({@code JsonObject}). {@code JsonText} writes such a map where no library does.
 */
@NullMarked
package io.promisewatch.monitor.internal.json;

import org.jspecify.annotations.NullMarked;
