package io.promisewatch.spring;

import io.promisewatch.Engine;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.Monitor;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Makes the context's engine the default, and gives its monitor the listener beans.
 *
 * <p>Spring calls an initializer before it makes the application's singletons, with lazy initialisation too, and destroys
 * beans in reverse order. So the engine is there for their constructors, and the monitor for their destroy methods.
 */
final class EngineInstaller implements BeanFactoryInitializer<ConfigurableListableBeanFactory>, AutoCloseable {
    private final Engine engine;
    private final Engine.Registration installation;

    EngineInstaller(Engine engine) {
        this.engine = engine;
        this.installation = engine.install();
    }

    @Override
    public void initialize(ConfigurableListableBeanFactory beans) {
        beans.getBeanProvider(IncidentListener.class).orderedStream().forEach(engine.monitor()::addListener);
        // A listener must outlive the monitor, whose closing reports what is lost.
        for (String listener : beans.getBeanNamesForType(IncidentListener.class)) {
            for (String monitor : beans.getBeanNamesForType(Monitor.class)) {
                beans.registerDependentBean(listener, monitor);
            }
        }
    }

    @Override
    public void close() {
        installation.close();
    }
}
