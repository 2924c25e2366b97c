package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import java.util.List;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.AwaitKt;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CoroutineScope;
import kotlinx.coroutines.CoroutineStart;
import kotlinx.coroutines.Deferred;
import kotlinx.coroutines.ExecutorsKt;
import kotlinx.coroutines.GlobalScope;
import org.junit.jupiter.api.Test;

/** Kotlin's real coroutines, called as its compiler calls them. */
class KotlinScenarios extends WithPools {

    private Deferred<String> async(CoroutineScope scope, String message) {
        return BuildersKt.async(
                scope, ExecutorsKt.from(pool(1)), CoroutineStart.DEFAULT, (own, continuation) -> fail(message));
    }

    @Test
    void aDeferredThatNobodyAwaitsIsReportedThoughItIsJoined() throws InterruptedException {
        async(GlobalScope.INSTANCE, "dropped"); // dropped
        Deferred<String> joined = async(GlobalScope.INSTANCE, "joined"); // joined
        BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE, (scope, continuation) -> joined.join(continuation));
        drain();

        assertThat(droppedLines()).containsExactlyInAnyOrder("dropped", "joined");
        assertThat(incidents()).extracting(Incident::futureType).containsOnly("Deferred");
    }

    @Test
    void whatIsAwaitedOrFailsItsParentIsNoAlarm() {
        Deferred<String> awaited = async(GlobalScope.INSTANCE, "awaited");
        assertThatThrownBy(() -> BuildersKt.runBlocking(
                        EmptyCoroutineContext.INSTANCE, (scope, continuation) -> awaited.await(continuation)))
                .hasMessage("awaited");
        List<Deferred<String>> both = List.of(async(GlobalScope.INSTANCE, "all"), async(GlobalScope.INSTANCE, "all"));
        assertThatThrownBy(() -> BuildersKt.runBlocking(
                        EmptyCoroutineContext.INSTANCE, (scope, continuation) -> AwaitKt.awaitAll(both, continuation)))
                .hasMessage("all");
        assertThatThrownBy(() -> BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE, (scope, continuation) -> {
                    async(scope, "child");
                    return "";
                }))
                .hasMessage("child");
        drain();

        assertThat(droppedLines()).isEmpty();
    }
}
