package io.promisewatch.monitor;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.assertCollected;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.EngineClock;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.support.Rig;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnloadingTest {
    private static final String APPLICATION = """
            package shop;
            import io.promisewatch.*;
            import java.time.Duration;
            public class Application implements java.util.concurrent.Callable<Object> {
                static class Declined extends Exception {}
                static final Deferred<String> PENDING = Promise.defer();
                static Promise<Object> kept;
                public Object call() throws Exception {
                    Promise<Object> failed = Promise.resolve(1).then(one -> { throw new Declined(); });
                    %s
                    return Promise.async(() -> 1).delay(Duration.ofMillis(%d)).then(one -> one).await();
                }
            }
            """;

    @TempDir
    Path folder;

    private static WeakReference<ClassLoader> deploy(URLClassLoader loader) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        try (loader) {
            thread.setContextClassLoader(loader);
            assertThat(((Callable<?>) loader.loadClass("shop.Application")
                                    .getConstructor()
                                    .newInstance())
                            .call())
                    .isEqualTo(1);
            return new WeakReference<>(loader);
        } finally {
            thread.setContextClassLoader(own);
        }
    }

    @Test
    void aSharedMonitorKeepsNoUndeployedApplicationAlive() throws Exception {
        try (Rig rig = new Rig(
                builder -> {}, builder -> builder.scheduler(Scheduler.pool()).clock(EngineClock.system()))) {
            String keeps = "kept = failed.handleLater(); PENDING.promise().then(text -> text);";
            WeakReference<ClassLoader> loader =
                    deploy(Compiled.load(folder, "Application", APPLICATION.formatted(keeps, 1)));
            afterCollection(() -> {
                rig.after(ofSeconds(10));
                assertThat(loader.refersTo(null)).isTrue();
            });
            afterCollection(
                    () -> assertThat(rig.counts(IncidentKind.UNHANDLED).lost()).isOne());
        }
    }

    @Test
    void anApplicationThatBringsItsOwnCopyIsUnloadedOnceItsThreadsHaveNothingToDo() throws Exception {
        URL core = Promise.class.getProtectionDomain().getCodeSource().getLocation();
        URL classes = Compiled.classes(
                folder, "Application", APPLICATION.formatted("failed.orElse(1); PENDING.resolve(null);", 1));
        assertCollected(deploy(new URLClassLoader(new URL[] {classes, core}, ClassLoader.getPlatformClassLoader())));
    }
}
