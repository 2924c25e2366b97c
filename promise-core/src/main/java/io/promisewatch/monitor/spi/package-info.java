/** Internal: the hooks through which promises and the agent feed the monitor. */
@NullMarked
package io.promisewatch.monitor.spi;

import org.jspecify.annotations.NullMarked;
