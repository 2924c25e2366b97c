/**
 * All that decides a verdict, as pure functions of plain values. {@code Rule} judges one failed future by its
 * {@code Facts}, and {@code Verdict} sums up the futures that share a failure. {@code HolderRules} say which call answers
 * for a future, and {@code WaitRules} which pending futures are no alarm.
 */
@NullMarked
package io.promisewatch.agent.runtime.rules;

import org.jspecify.annotations.NullMarked;
