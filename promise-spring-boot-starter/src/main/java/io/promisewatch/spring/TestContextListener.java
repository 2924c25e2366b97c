package io.promisewatch.spring;

import io.promisewatch.Engine;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/**
 * Makes the engine of a Spring test's context the default while its class runs. Spring caches contexts between tests,
 * so the context that started last, whose engine would otherwise be the default, may belong to another test.
 */
final class TestContextListener implements TestExecutionListener {
    private Engine.@Nullable Registration installation;

    @Override
    public synchronized void prepareTestInstance(TestContext test) {
        uninstall();
        Engine engine = test.hasApplicationContext()
                ? test.getApplicationContext().getBeanProvider(Engine.class).getIfUnique()
                : null;
        if (engine != null) {
            installation = engine.install();
        }
    }

    @Override
    public synchronized void afterTestClass(TestContext test) {
        uninstall();
    }

    private void uninstall() {
        if (installation != null) {
            installation.close();
            installation = null;
        }
    }
}
