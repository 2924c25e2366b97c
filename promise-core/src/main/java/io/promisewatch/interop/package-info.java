/** Bridges to ordinary functions, to APIs with callbacks, and to objects that have not arrived. */
@NullMarked
package io.promisewatch.interop;

import org.jspecify.annotations.NullMarked;
