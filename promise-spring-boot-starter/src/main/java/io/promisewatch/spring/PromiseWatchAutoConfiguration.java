package io.promisewatch.spring;

import io.micrometer.context.ContextRegistry;
import io.promisewatch.ContextPropagator;
import io.promisewatch.Engine;
import io.promisewatch.EngineBuilder;
import io.promisewatch.Scheduler;
import io.promisewatch.TimingListener;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.MessageSanitizer;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.info.GitProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/**
 * Gives the application a {@link Monitor} and an {@link Engine}, with their endpoints, meters and health indicator.
 *
 * <p>An application's own {@code Monitor}, {@code Engine} or {@link ContextPropagator} bean replaces the one made here.
 * Its {@link Scheduler}, {@link MessageSanitizer}, {@link IncidentListener} and {@link TimingListener} beans are used.
 */
@AutoConfiguration
@Import({
    EngineInstaller.SinceBoot34.class,
    EngineInstaller.BeforeBoot34.class,
    EndpointConfiguration.class,
    HealthConfiguration.class,
    ServletConfiguration.class,
    ReactiveConfiguration.class
})
public final class PromiseWatchAutoConfiguration {

    PromiseWatchAutoConfiguration() {}

    @Bean
    StarterSettings promiseWatchSettings(Environment environment) {
        UnknownSettings.warn(environment);
        return StarterSettings.read(new BootSettings(environment));
    }

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Monitor promiseWatchMonitor(
            Environment environment,
            ObjectProvider<MessageSanitizer> sanitizer,
            ObjectProvider<BuildProperties> build,
            ObjectProvider<GitProperties> git) {
        // The context closes the monitor while the logging system still works; a hook of its own would race with that.
        MonitorBuilder builder =
                Monitor.builder().logger(new ApplicationLogger()).shutdownHook(false);
        builder.settings(ApplicationFacts.asSettings(environment, build.getIfUnique(), git.getIfUnique())::get);
        new BootSettings(environment).applyTo(builder::settings);
        sanitizer.ifAvailable(builder::sanitizer);
        return builder.build();
    }

    @Bean
    @ConditionalOnMissingBean
    ContextPropagator promiseWatchContextPropagator(StarterSettings settings) {
        return new ThreadLocalPropagator(ContextRegistry.getInstance(), settings.mdcKeys());
    }

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Engine promiseWatchEngine(
            Environment environment,
            Monitor monitor,
            ContextPropagator propagator,
            ObjectProvider<Scheduler> scheduler,
            ObjectProvider<TimingListener> timingListeners) {
        List<TimingListener> listeners = timingListeners.orderedStream().toList();
        EngineBuilder builder = Engine.builder()
                .monitor(monitor)
                .contextPropagator(propagator)
                .timingListener((name, elapsed, fulfilled) ->
                        listeners.forEach(listener -> listener.settled(name, elapsed, fulfilled)));
        new BootSettings(environment).applyTo(builder::settings);
        scheduler.ifAvailable(builder::scheduler);
        return builder.build();
    }

    @Bean
    EngineInstaller promiseWatchEngineInstaller(Engine engine) {
        return new EngineInstaller(engine);
    }

    @Bean
    MonitorMeters promiseWatchMeters(Engine engine) {
        return new MonitorMeters(engine);
    }

    @Bean
    DurationMeters promiseWatchDurationMeters() {
        return new DurationMeters();
    }

    @Bean
    StartupLine promiseWatchStartupLine(ApplicationContext context, Engine engine) {
        return new StartupLine(context, engine.monitor());
    }
}
