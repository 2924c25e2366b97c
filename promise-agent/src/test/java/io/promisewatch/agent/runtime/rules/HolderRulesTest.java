package io.promisewatch.agent.runtime.rules;

import static io.promisewatch.agent.runtime.rules.Words.call;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HolderRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # holder        | next         | shared | takes over
            nobody          | SELF         | false  | true
            FIELD           | DROPPED      | true   | true
            FIELD           | COMPLETED    | true   | false
            RETURNED        | INSPECTED    | false  | true
            RETURNED        | INSPECTED    | true   | false
            RETURNED PASSED | INSPECTED    | false  | false
            RETURNED        | SELF DROPPED | false  | false
            """)
    void theNextCallTakesOverIfItWantsTheOutcomeOrIsTheCallerThatWasMeant(
            String holder, String next, boolean shared, boolean takesOver) {
        assertThat(HolderRules.takesOver(call(holder), call(next), shared)).isEqualTo(takesOver);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # holder       | next    | came back | proxy | library
            CONTINUED      | READ    | true      | false | false
            RETURNED       | READ    | false     | true  | false
            PASSED         | LIBRARY | false     | false | true
            PASSED LIBRARY | LIBRARY | false     | false | false
            """)
    void aFutureCanComeBackThroughAFieldAProxyOrALibrary(
            String holder, String next, boolean cameBack, boolean proxy, boolean library) {
        assertThat(HolderRules.cameBack(call(holder), call(next))).isEqualTo(cameBack);
        assertThat(HolderRules.cameThroughProxy(call(holder), call(next), false))
                .isEqualTo(proxy);
        assertThat(HolderRules.cameThroughLibrary(call(holder), call(next))).isEqualTo(library);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # traits             | drops for good | leaves dropped | shares | holds a promise
            DROPPED              | true           | false          | false  | true
            DROPPED TAKES_FUTURE | false          | false          | false  | true
            DROPPED PEEKS        | true           | true           | false  | false
            FIELD                | true           | false          | true   | true
            FIELD RETURNED       | true           | false          | true   | false
            LOOKUP PASSED        | true           | false          | true   | false
            """)
    void oneCallsTraitsSayWhatItDoesToAFutureOrAPromise(
            String traits, boolean dropsForGood, boolean leavesDropped, boolean shares, boolean holdsPromise) {
        Call call = call(traits);

        assertThat(List.of(
                        HolderRules.dropsForGood(call),
                        HolderRules.leavesDropped(call),
                        HolderRules.shares(call),
                        HolderRules.holdsPromise(call)))
                .containsExactly(dropsForGood, leavesDropped, shares, holdsPromise);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LIBRARY   | shop.Orders
            HAND_MADE | shop.Orders by hand
            STEP      |
            ASYNC     |
            """)
    void siblingsAreObtainedInOneClassAndInOneWay(String traits, String family) {
        assertThat(call(traits).siblingFamily()).isEqualTo(family);
    }
}
