/**
 * Says why a future is stuck, from the state of its threads and pools. It runs only when a future is overdue.
 */
@NullMarked
package io.promisewatch.agent.runtime.hangs;

import org.jspecify.annotations.NullMarked;
