/** Internal: writes the calls to the hooks into the JDK's and the application's classes. */
@NullMarked
package io.promisewatch.agent.rewrite;

import org.jspecify.annotations.NullMarked;
