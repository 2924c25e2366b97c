/**
 * Sets PromiseWatch up in a Spring Boot application. Nothing here needs to be called.
 *
 * <ul>
 *   <li>Start at {@link io.promisewatch.spring.PromiseWatchAutoConfiguration}. It builds the monitor and the engine from
 *       {@code BootSettings}, and {@code EngineInstaller} makes them the default.
 *   <li>{@code PromisesEndpoint} answers with {@code ProblemJson} and {@code IncidentJson}, and {@code PageEndpoint}
 *       serves the page. Their extensions add what depends on HTTP or on the web stack.
 *   <li>{@code ServletConfiguration} and {@code ReactiveConfiguration} note the {@code CurrentRequest}, and
 *       {@code ThreadLocalPropagator} carries it and the MDC to handlers.
 *   <li>Reports leave through {@code ApplicationLogger}, {@code MonitorMeters} and {@code HealthVerdict}.
 * </ul>
 */
@NullMarked
package io.promisewatch.spring;

import org.jspecify.annotations.NullMarked;
