/**
 * Reads an application's bytecode, and changes nothing. {@code ClassAnalysis} finds the calls that yield futures:
 * {@code FutureTypes} tells it which those are, and {@code ResultUses} what the code does with each result.
 */
@NullMarked
package io.promisewatch.agent.analysis;

import org.jspecify.annotations.NullMarked;
