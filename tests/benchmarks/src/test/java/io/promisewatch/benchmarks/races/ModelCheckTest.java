package io.promisewatch.benchmarks.races;

import java.util.List;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.L_Result;

/** Has Lincheck switch threads at the reads and writes of each race. {@code -Dinterleavings} says how many it tries. */
class ModelCheckTest {
    private static final int INTERLEAVINGS = Integer.getInteger("interleavings", 100);

    private static Class<? extends Race> current;
    private static List<String> accepted;

    @ParameterizedTest
    @ValueSource(
            classes = {
                SettleAgainstAttach.class,
                HandOffAgainstAttach.class,
                GroupsAgainstAttach.class,
                HandOverAgainstAttach.class,
                SubmitAgainstSleep.class,
                ReplaceAgainstFinish.class,
                TwoSettlers.class,
                Adoption.class,
                AdoptionCycle.class,
                TimeoutAgainstSettle.class,
                AllAgainstSettle.class,
                HandlingAgainstReporting.class,
                SettleAgainstWatching.class,
                GuardSlots.class,
                Cancellation.class
            })
    void everyInterleavingEndsInAnAcceptedOutcome(Class<? extends Race> race) {
        current = race;
        accepted = List.of(race.getAnnotation(Outcome.class).id());
        new ModelCheckingOptions()
                .threads(2)
                .actorsPerThread(1)
                .actorsBefore(0)
                .actorsAfter(0)
                .iterations(1)
                // A handler can overtake another only after two switches, which are far more to search.
                .invocationsPerIteration(race == HandOffAgainstAttach.class ? 20 * INTERLEAVINGS : INTERLEAVINGS)
                // By default a loop over an hour's minutes would pass for a livelock.
                .loopBound(200)
                .minimizeFailedScenario(false)
                // The first run instruments the classes, which on a busy machine takes longer than the default allows.
                .invocationTimeout$lincheck(120_000)
                .check(Subject.class);
    }

    /** A group of its own gives each operation a thread of its own. */
    public static final class Subject {
        private final Race race;

        public Subject() throws ReflectiveOperationException {
            race = current.getConstructor().newInstance();
        }

        @Operation(nonParallelGroup = "first")
        public void first() {
            race.first();
        }

        @Operation(nonParallelGroup = "second")
        public void second() {
            race.second();
        }

        @Validate
        public void judge() {
            L_Result result = new L_Result();
            race.judge(result);
            if (!accepted.contains(result.toString())) {
                throw new IllegalStateException("it ended in " + result);
            }
        }
    }
}
