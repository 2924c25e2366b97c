/** The JSON API, the page and who may use them. */
@NullMarked
package io.promisewatch.dashboard.web;

import org.jspecify.annotations.NullMarked;
