package io.promisewatch.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A failure that has no stack of its own still names the line that made the call. */
@ParameterizedClass
@EnumSource(names = {"FULL", "SITES"})
class InteropTraceTest {
    @AutoClose
    private final Rig rig;

    private final IllegalStateException failure = new IllegalStateException("boom");

    interface Service {
        Promise<String> get();
    }

    InteropTraceTest(TraceMode mode) {
        rig = new Rig(monitor -> monitor.traces(mode));
        failure.setStackTrace(new StackTraceElement[0]);
    }

    private String fail() {
        throw failure;
    }

    private void assertReportedHere() {
        Incident incident = rig.onlyIncident();
        assertThat(Lines.steps(incident)).containsExactly("here");
        assertThat(Lines.at(incident.site())).isEqualTo("here");
    }

    @Test
    void throughALiftedFunction() {
        Function<CompletionStage<String>, Promise<String>> lifted = Functions.lift(text -> fail());
        var unused = lifted.apply(Promise.resolve("")); // here
        assertReportedHere();
    }

    @Test
    void throughAnErrbackThatIsCalledLater() {
        AtomicReference<Consumer<Throwable>> kept = new AtomicReference<>();
        Callbacks.call((callback, errback) -> kept.set(errback)); // here
        kept.get().accept(failure);
        assertReportedHere();
    }

    @Test
    void throughACompletionHandler() {
        Callbacks.nio(handler -> handler.failed(failure, null)); // here
        assertReportedHere();
    }

    @Test
    void throughALiftedErrorFirstApi() {
        Function<String, Promise<String>> lifted = ErrorFirst.lift((text, callback) -> callback.accept(failure, text));
        var unused = lifted.apply(""); // here
        assertReportedHere();
    }

    @Test
    void throughABoundCallback() {
        ErrorFirst.bind(Promise.resolve(""), (error, value) -> fail()); // here
        assertReportedHere();
    }

    @Test
    void throughALiftedObject() {
        Supplier<String> target = this::fail;
        Service service = Functions.liftAll(Service.class, target);
        service.get(); // here
        assertReportedHere();
    }

    @Test
    void throughAnEventualSend() {
        Deferred<Service> arrival = Promise.defer();
        Service service = Eventual.of(Service.class, arrival.promise());
        service.get(); // here
        arrival.resolve(() -> Promise.resolve(fail()));
        assertReportedHere();
    }

    @Test
    void throughAStandIn() {
        Service service = Eventual.standIn(Service.class, message -> CompletableFuture.failedFuture(failure));
        service.get(); // here
        assertReportedHere();
    }
}
