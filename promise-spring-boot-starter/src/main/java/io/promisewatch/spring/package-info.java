/** Sets PromiseWatch up in a Spring Boot application. Nothing here needs to be called. */
@NullMarked
package io.promisewatch.spring;

import org.jspecify.annotations.NullMarked;
