/** What an incident says of the code that led to it. */
@NullMarked
package io.promisewatch.monitor.trace;

import org.jspecify.annotations.NullMarked;
