/**
 * The JSON API, the page and who may use them.
 *
 * <p>{@code ApiController} reads, with the filters that {@code QueryParameters} checks; {@code TriageController} changes
 * problems; {@code PushController} takes pushes; and {@code ApiErrors} words their failures. {@code PageController} serves
 * the page and the form to sign in. {@code SecurityConfiguration} and {@code SignInThrottle} guard them all.
 */
@NullMarked
package io.promisewatch.dashboard.web;

import org.jspecify.annotations.NullMarked;
