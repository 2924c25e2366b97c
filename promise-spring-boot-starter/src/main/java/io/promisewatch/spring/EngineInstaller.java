package io.promisewatch.spring;

import io.promisewatch.Engine;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.Monitor;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.weaving.LoadTimeWeaverAware;

/**
 * Makes the context's engine the default, and gives its monitor the listener beans.
 *
 * <p>One of the two nested configurations has Spring make this bean before the application's singletons, with lazy
 * initialisation too, and Spring destroys beans in reverse order. So the engine is there for their constructors, and the
 * monitor for their destroy methods.
 */
final class EngineInstaller implements AutoCloseable {
    private static final String INITIALIZER = "org.springframework.beans.factory.BeanFactoryInitializer";

    private final Engine engine;
    private final Engine.Registration installation;

    EngineInstaller(Engine engine) {
        this.engine = engine;
        this.installation = engine.install();
    }

    private void addListeners(ConfigurableListableBeanFactory beans) {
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

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = INITIALIZER)
    static final class SinceBoot34 {
        @Bean
        BeanFactoryInitializer<ConfigurableListableBeanFactory> promiseWatchEarlyStart(EngineInstaller installer) {
            return installer::addListeners;
        }
    }

    /** Without initializers, the beans that Spring makes first are those that ask for the load-time weaver. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingClass(INITIALIZER)
    static final class BeforeBoot34 {
        @Bean
        LoadTimeWeaverAware promiseWatchEarlyStart(EngineInstaller installer, ConfigurableListableBeanFactory beans) {
            installer.addListeners(beans);
            return weaver -> {};
        }
    }
}
