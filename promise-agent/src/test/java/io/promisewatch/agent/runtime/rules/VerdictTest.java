package io.promisewatch.agent.runtime.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # the futures' rules        | seen by a library | read in transit | decisive        | held
            UNREAD CHECK DROPPED_RESULT | false             | false           | DROPPED_RESULT  | false
            UNREAD CHECK                | false             | false           | CHECK           | false
            CHECK HANDLED_SIBLING       | false             | false           | CHECK           | false
            OPEN_COMBINATOR UNREAD      | false             | false           | UNREAD          | true
            NEXT_STEP OPEN_COMBINATOR   | false             | false           | OPEN_COMBINATOR | true
            NEXT_STEP                   | false             | false           |                 | false
            DROPPED_RESULT              | true              | false           | DROPPED_RESULT  | false
            CHECK                       | true              | false           |                 | false
            DROPPED_RESULT              | false             | true            |                 | false
            """)
    void ofTheFuturesThatShareAFailureOneDecides(
            String rules, boolean seenByLibrary, boolean readInTransit, Rule decisive, boolean held) {
        List<Standing> standings = Words.of(rules).stream().map(VerdictTest::by).toList();

        Verdict verdict = Verdict.of(standings, seenByLibrary, readInTransit);

        assertThat(verdict == null ? null : verdict.decisive().rule()).isEqualTo(decisive);
        assertThat(verdict != null && verdict.held()).isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # holder's traits | facts          | urgent | can wait
            FIELD             | PERIODIC       | true   | false
            FIELD             |                | false  | false
            FIELD READ_LATER  |                | false  | true
            PASSED            | A_WAIT_BLOCKED | false  | true
            INSPECTED         | A_WAIT_BLOCKED | false  | false
            READ_LATER        | DROPPED        | false  | false
            """)
    void aPeriodicJobIsReportedAtOnceAndAFutureThatMayStillBeReadLater(
            String holder, String facts, boolean urgent, boolean canWait) {
        Verdict verdict = Verdict.of(List.of(Rule.judge(Words.facts(facts, Words.call(holder)))), false, false);

        assertThat(verdict).extracting(Verdict::isUrgent, Verdict::canWait).containsExactly(urgent, canWait);
    }

    private static Standing by(String rule) {
        String facts = switch (Rule.valueOf(rule)) {
            case DROPPED_RESULT -> "DROPPED";
            case CHECK -> "CHECKED";
            case HANDLED_SIBLING -> "SIBLING_HANDLED";
            case OPEN_COMBINATOR -> "IN_OPEN_COMBINATOR";
            case NEXT_STEP -> "CONTINUED";
            default -> null;
        };
        return Rule.judge(Words.facts(facts, Words.call("FIELD")));
    }
}
