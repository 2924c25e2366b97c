/** The monitor: it turns failures that nobody handled into incidents, and groups those into problems. */
@NullMarked
package io.promisewatch.monitor;

import org.jspecify.annotations.NullMarked;
