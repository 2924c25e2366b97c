package io.promisewatch.agent.runtime.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RuleTest {
    /** Each rule has a row in which it decides, and the rows around that show where it ends. {@link Words} reads the cells. */
    private static final String TABLE = """
            # holder's traits           | facts                                      | rule                  | end     | excuse
            DROPPED                     | DROPPED TASK takenBy=setException          | OWN_FAILURE_HOOK      | DROPPED | setException
            FIELD                       | TASK INTERRUPT_EXCEPTION takenBy=completer | OWN_FAILURE_HOOK      | KEPT    | completer
            DROPPED                     | DROPPED TASK INTERRUPT_EXCEPTION           | INTERRUPT             | DROPPED | an interrupt
            FIELD                       | ASYNC THREAD_INTERRUPTED                   | INTERRUPT             | KEPT    | an interrupt
            CONTINUED                   | ASYNC THREAD_INTERRUPTED CONTINUED         | NEXT_STEP             | GOES_ON |
            DROPPED                     | DROPPED INTERRUPT_EXCEPTION                | DROPPED_RESULT        | DROPPED |
            DROPPED                     | DROPPED TASK UNDER_SPRINGS_SCHEDULER       | SPRINGS_ERROR_HANDLER | DROPPED | Spring's error handler
            DROPPED                     | DROPPED ASYNC UNDER_SPRINGS_SCHEDULER      | DROPPED_RESULT        | DROPPED |
            DROPPED                     | DROPPED                                    | DROPPED_RESULT        | DROPPED |
            DROPPED                     | DROPPED CHECKED TAKEN_BY_LIBRARY           | DROPPED_RESULT        | DROPPED |
            DROPPED                     | DROPPED SIBLING_HANDLED lostTo=anyOf       | DROPPED_RESULT        | DROPPED |
            CONTINUED                   | CONTINUED overtakenBy=orTimeout            | EARLIER_COMPLETION    | EXCUSED | orTimeout
            nobody                      | overtakenBy=cancel                         | EARLIER_COMPLETION    | EXCUSED | cancel
            PASSED                      | lostTo=allOf                               | DECIDED_COMBINATOR    | EXCUSED | allOf
            PASSED                      | lostTo=allOf PASSED_ON_BY_COMBINATOR       | NEXT_STEP             | GOES_ON |
            PASSED                      | lostTo=anyOf IN_OPEN_COMBINATOR            | OPEN_COMBINATOR       | HELD    |
            RETURNED                    | TAKEN_BY_LIBRARY CHECKED                   | LIBRARYS_CALLBACK     | GOES_ON |
            INSPECTED                   | CHECKED                                    | CHECK                 | EXCUSED | a check of its state
            CONTINUED                   | CHECKED CONTINUED                          | CHECK                 | EXCUSED | a check of its state
            CONTINUED                   | CONTINUED IN_OPEN_COMBINATOR               | NEXT_STEP             | GOES_ON |
            nobody                      | TASK                                       | NEXT_STEP             | GOES_ON |
            DROPPED                     | DROPPED CHECKED IN_OPEN_COMBINATOR         | OPEN_COMBINATOR       | HELD    |
            PEEKS DROPPED               | DROPPED CHECKED                            | CLOSING_CALLBACK      | EXCUSED | load
            PEEKS DROPPED               | DROPPED CALLBACK_THREW                     | DROPPED_RESULT        | DROPPED |
            PEEKS FIELD                 | BEGAN_IN_ITS_STEP                          | UNREAD                | KEPT    |
            RETURNED                    |                                            | UNREAD                | KEPT    |
            FIELD                       | PERIODIC CHECKED SIBLING_HANDLED           | PERIODIC_JOB          | KEPT    |
            QUEUED_FOR_READER DROPPED   | DROPPED                                    | COMPLETION_SERVICE    | EXCUSED | a completion service
            HAND_MADE FIELD             |                                            | OWNER                 | EXCUSED | its owner, whom nobody asked for it
            HAND_MADE PASSED            |                                            | OWNER                 | EXCUSED | its owner, whom nobody asked for it
            HAND_MADE FIELD RETURNED    |                                            | UNREAD                | KEPT    |
            STATIC IN_INITIALISER FIELD | maker=HAND_MADE                            | OWNER                 | EXCUSED | its owner, whom nobody asked for it
            STATIC IN_INITIALISER FIELD | maker=HAND_MADE+CAPTURED                   | UNREAD                | KEPT    |
            STATIC FIELD                | maker=HAND_MADE                            | UNREAD                | KEPT    |
            PASSED                      | SIBLING_HANDLED                            | HANDLED_SIBLING       | EXCUSED | a handler on a sibling future
            READ_LATER                  | A_WAIT_THREW                               | EARLIER_WAIT          | EXCUSED | an earlier wait that threw
            PASSED                      | A_WAIT_THREW A_WAIT_THREW_IN_HOLDERS_CLASS | EARLIER_WAIT          | EXCUSED | an earlier wait that threw
            PASSED                      | A_WAIT_THREW                               | UNREAD                | KEPT    |
            FIELD                       | A_WAIT_THREW A_WAIT_THREW_IN_HOLDERS_CLASS | UNREAD                | KEPT    |
            READ_LATER                  | A_WAIT_THREW WAIT_GIVEN_UP                 | UNREAD                | KEPT    |
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = TABLE)
    void theFirstRuleThatAppliesDecides(String holder, String facts, Rule rule, End end, String excuse) {
        Standing standing = Rule.judge(Words.facts(facts, Words.call(holder)));

        assertThat(standing)
                .extracting(Standing::rule, Standing::end, Standing::excuse)
                .containsExactly(rule, end, excuse);
    }

    @ParameterizedTest
    @EnumSource
    void eachRuleHasARow(Rule rule) {
        assertThat(TABLE.lines().map(row -> row.split("\\|", -1)[2].strip()))
                .as("the table's column of rules")
                .contains(rule.name());
    }

    @Test
    void theManualHasAnEntryForEachRuleInTheirOrder() throws IOException {
        List<String> headings = Files.readAllLines(Path.of("../docs/rules.md")).stream()
                .filter(line -> line.startsWith("### "))
                .map(line -> line.substring("### ".length()))
                .toList();

        assertThat(headings)
                .as("the headings of docs/rules.md")
                .containsSubsequence(
                        Arrays.stream(Rule.values()).map(rule -> rule.title).toList());
    }
}
