/**
 * Where the flow and interop packages get a {@code FlowSupport}. It is a package of its own because it refers to {@code
 * Promise}, whose package refers to {@code internal}.
 */
@NullMarked
package io.promisewatch.internal.bridge;

import org.jspecify.annotations.NullMarked;
