package io.promisewatch.benchmarks.races;

import org.openjdk.jcstress.infra.results.L_Result;

/** What two threads do at once, and how it is judged afterwards. */
interface Race {
    void first();

    void second();

    void judge(L_Result result);
}
