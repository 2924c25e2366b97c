package io.promisewatch.agent.runtime.rules;

import static io.promisewatch.agent.runtime.rules.Words.call;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaitRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # traits                 | made | completed | late  | rule
            EVENT                    | 0    | 0         | false | an event that need not come
            PERIODIC                 | 0    | 0         | false | an event that need not come
            HAND_MADE FIELD          | 5    | 4         | false | a line that seldom answers
            HAND_MADE FIELD          | 6    | 5         | false |
            HAND_MADE CONSTRUCTOR    | 8    | 5         | false | a line that seldom answers
            HAND_MADE FIELD          | 8    | 6         | false |
            HAND_MADE FIELD          | 8    | 8         | true  | a line that has answered late
            HAND_MADE FIELD RETURNED | 1    | 0         | true  |
            HAND_MADE PASSED         | 1    | 0         | false |
            ASYNC FIELD              | 1    | 0         | false |
            """)
    void aLinesFuturesAreSignalsUnlessTheyUsuallyComplete(
            String traits, long made, long completed, boolean late, String rule) {
        assertThat(WaitRules.signal(call(traits), made, completed, late)).isEqualTo(rule);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # traits                               | rearms | worked on
            HAND_MADE FIELD                        | true   | false
            HAND_MADE FIELD IN_INITIALISER         | false  | false
            HAND_MADE FIELD IN_INITIALISER RENEWED | true   | false
            HAND_MADE CAPTURED                     | false  | true
            ASYNC FIELD                            | false  | true
            """)
    void aFieldMayBeRearmedAndAFutureMadeByHandNeedsSomebodyToCompleteIt(
            String traits, boolean rearms, boolean workedOn) {
        assertThat(WaitRules.rearms(call(traits))).isEqualTo(rearms);
        assertThat(WaitRules.isWorkedOn(call(traits))).isEqualTo(workedOn);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ASYNC NO_VALUE | STEP HANDLES | false
            ASYNC NO_VALUE | STEP PEEKS   | false
            ASYNC NO_VALUE | STEP         | true
            ASYNC          | STEP HANDLES | true
            """)
    void aStepThatOnlyTakesTheFailureOfALoopDoesNotWaitForIt(String source, String lastStep, boolean waits) {
        assertThat(WaitRules.waitsForEnd(call(source), call(lastStep))).isEqualTo(waits);
    }
}
