package io.promisewatch.spring;

import io.promisewatch.monitor.internal.intake.AgentPresence;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.NativeDetector;

/** Attaches an agent that is only a dependency: when the application's settings are known, and before its beans are made. */
final class AgentAttacher implements ApplicationListener<ApplicationEnvironmentPreparedEvent> {

    @Override
    public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
        if (!NativeDetector.inNativeImage()) {
            new BootSettings(event.getEnvironment())
                    .applyTo(settings -> AgentPresence.attach(AgentAttacher.class.getClassLoader(), settings));
        }
    }
}
