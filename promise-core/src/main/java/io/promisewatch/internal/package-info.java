/** No API: what the flow and interop packages need of the engine. It may change in any release. */
@NullMarked
package io.promisewatch.internal;

import org.jspecify.annotations.NullMarked;
