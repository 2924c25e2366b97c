/** Internal: records cheaply where steps are attached, and decodes that when something fails. */
@NullMarked
package io.promisewatch.monitor.capture;

import org.jspecify.annotations.NullMarked;
