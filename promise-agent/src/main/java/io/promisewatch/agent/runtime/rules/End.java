package io.promisewatch.agent.runtime.rules;

/** What becomes of a failure in one future. Where futures share a failure, the first end of this list decides. */
public enum End {
    /** The code did not use the future. That is an alarm, whatever other branches do short of handling it. */
    DROPPED,
    /** It goes no further, for a reason that makes it no alarm. */
    EXCUSED,
    /** The code kept the future and has not read it. That is an alarm. */
    KEPT,
    /** It waits inside a combinator, and is an alarm only if it is lost there. */
    HELD,
    /** Something has taken the failure on, so it is judged further down. */
    GOES_ON,
    /** The end of a rule that excuses the failure wherever it ends. The later rules say where that is. */
    ANY
}
