/** Support for tests: a JUnit extension that fails on unhandled rejections, and virtual time. */
@NullMarked
package io.promisewatch.test;

import org.jspecify.annotations.NullMarked;
