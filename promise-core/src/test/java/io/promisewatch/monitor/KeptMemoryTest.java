package io.promisewatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.monitor.internal.capture.CallKey;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.support.Fork;
import io.promisewatch.support.Rig;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** What the monitor keeps is bounded in bytes, and not only in number. */
class KeptMemoryTest {
    @Test
    void anExceptionThatHasNotBeenReadGoesBeforeMemoryRunsOutAndItsFailureIsStillReported() throws Exception {
        assertThat(Fork.output(Unread.class, "-Xmx64m")).isEqualTo("""
                        1 problem
                        2 incidents
                        (no message: the exception was collected before it was read)
                        """);
    }

    @Test
    void anOldStepLosesItsWholeStackAndKeepsItsLine() {
        try (Rig rig = new Rig()) {
            Promise<Object> old = Promise.resolve(1).then(value -> value);
            for (int i = 0; i < 20_000; i++) {
                Promise.resolve(i).then(value -> value);
            }
            rig.keep(old.then(value -> Integer.parseInt("no number")));

            List<Segment> trace = rig.onlyIncident().trace();
            assertThat(trace.get(1).frames()).hasSizeGreaterThan(1);
            assertThat(trace.get(2).frames()).singleElement().asString().contains("anOldStepLosesItsWholeStack");
        }
    }

    /** Fails twice at one line. The monitor's thread is held up reading the first while the second is collected. */
    static final class Unread {
        private static final Semaphore READING = new Semaphore(0);
        private static final Semaphore GO_ON = new Semaphore(0);

        private Unread() {}

        public static void main(String[] arguments) {
            try (Rig rig = new Rig(builder -> builder.sanitizer(Unread::slowly))) {
                MonitorIntake intake = (MonitorIntake) rig.monitor;
                TraceStep step = intake.tracer()
                        .nextAt(
                                intake.tracer().root(),
                                CallSite.at(
                                        "then",
                                        new StackTraceElement("shop.Orders", "place", "Orders.java", 1),
                                        new CallKey("place then#0", null, false)));
                rig.keep(intake.rejected(Storms.thrownIn("charge", "read"), step, false, null));
                READING.acquireUninterruptibly();
                rig.keep(intake.rejected(Storms.thrownIn("charge", "unread"), step, false, null));
                fillHeapUntilSoftReferencesGo();
                GO_ON.release();

                List<Incident> incidents = rig.afterGrace();
                System.out.println(rig.monitor.overview().problems().size() + " problem");
                System.out.println(incidents.size() + " incidents");
                System.out.println(incidents.get(1).message());
            }
        }

        private static String slowly(String type, String message) {
            READING.release();
            GO_ON.acquireUninterruptibly();
            return message;
        }

        private static void fillHeapUntilSoftReferencesGo() {
            List<SoftReference<byte[]>> blocks = new ArrayList<>();
            while (blocks.size() < 256) {
                blocks.add(new SoftReference<>(new byte[1 << 20]));
            }
        }
    }
}
