/** Loads that are written as an application is, outside of our own packages. */
@NullMarked
package shop;

import org.jspecify.annotations.NullMarked;
