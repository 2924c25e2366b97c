/**
 * Keeps what was reported. The {@code IncidentStore} numbers incidents and sums them up in a {@code ProblemEntry} for
 * each bug, and {@code ListenerQueues} takes each change to the listeners.
 */
@NullMarked
package io.promisewatch.monitor.internal.store;

import org.jspecify.annotations.NullMarked;
