/** Tasks, loops, polls, guards, coroutines and their cancellation. */
@NullMarked
package io.promisewatch.flow;

import org.jspecify.annotations.NullMarked;
