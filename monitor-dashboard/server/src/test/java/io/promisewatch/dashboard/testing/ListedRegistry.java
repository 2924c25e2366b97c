package io.promisewatch.dashboard.testing;

import java.util.List;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** A registry of the instances in a list, which a test may change. */
public record ListedRegistry(List<ServiceInstance> instances) implements DiscoveryClient {

    @Override
    public String description() {
        return "a list";
    }

    @Override
    public List<ServiceInstance> getInstances(String service) {
        return instances.stream()
                .filter(instance -> instance.getServiceId().equals(service))
                .toList();
    }

    @Override
    public List<String> getServices() {
        return instances.stream().map(ServiceInstance::getServiceId).distinct().toList();
    }
}
