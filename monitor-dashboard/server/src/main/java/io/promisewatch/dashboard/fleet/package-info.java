/** Finds instances and polls their endpoints. */
@NullMarked
package io.promisewatch.dashboard.fleet;

import org.jspecify.annotations.NullMarked;
