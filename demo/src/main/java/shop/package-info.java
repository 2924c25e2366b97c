/** A small shop. One checkout is correct; every other route has a bug, marked with a comment that says how to fix it. */
@NullMarked
package shop;

import org.jspecify.annotations.NullMarked;
