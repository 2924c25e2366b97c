/** Internal: follows futures at run time. These classes become part of the JDK, and may use nothing else. */
@NullMarked
package io.promisewatch.agent.hook;

import org.jspecify.annotations.NullMarked;
