/**
 * The JSON API, the page and who may use them.
 *
 * <p>{@code ApiController} answers under {@code /api}, with the filters that {@code QueryParameters} checks.
 * {@code PageController} serves the page and the form to sign in, and {@code SecurityConfiguration} guards both.
 */
@NullMarked
package io.promisewatch.dashboard.web;

import org.jspecify.annotations.NullMarked;
