/**
 * The link from the hooks to a monitor, loaded once for each copy of the monitor's classes. There is a
 * {@code SitePort} for each call site, and a {@code MonitorScope} for each chain.
 */
@NullMarked
package io.promisewatch.agent.link;

import org.jspecify.annotations.NullMarked;
