/** Internal: the link to a monitor, loaded once for each copy of the monitor's classes. */
@NullMarked
package io.promisewatch.agent.link;

import org.jspecify.annotations.NullMarked;
