package io.promisewatch.spring;

import io.promisewatch.Engine;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Sets the {@link CurrentRequest} wherever WebFlux may call a controller: while the chain is subscribed to, and while the body
 * arrives. After any other change of thread it takes Reactor's automatic context propagation to find the request.
 */
final class ReactiveRequestFilter implements WebFilter, Ordered {
    /** The key of the response in Reactor's context. */
    static final String RESPONSE = "io.promisewatch.response";

    private final Engine engine;

    ReactiveRequestFilter(Engine engine) {
        this.engine = engine;
    }

    /** Last, because other filters, such as Spring Security's, change threads. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        CurrentRequest request =
                new CurrentRequest(exchange.getRequest().getMethod().name());
        Supplier<@Nullable Object> route = () -> exchange.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        request.matching(route);
        Mono<Void> rest = chain.filter(exchange.mutate()
                .request(withBodyIn(request, exchange.getRequest()))
                .build());
        return Mono.<Void>fromDirect(subscriber -> within(request, () -> rest.subscribe(subscriber)))
                .doFinally(signal -> request.matched(route.get()))
                .contextWrite(
                        context -> context.put(CurrentRequest.KEY, request).put(RESPONSE, exchange.getResponse()));
    }

    private ServerHttpRequest withBodyIn(CurrentRequest request, ServerHttpRequest original) {
        return new ServerHttpRequestDecorator(original) {
            @Override
            public Flux<DataBuffer> getBody() {
                return super.getBody()
                        .transform(Operators.<DataBuffer, DataBuffer>liftPublisher(
                                (body, reader) -> new BodyReader(request, reader)));
            }
        };
    }

    private void within(CurrentRequest request, Runnable work) {
        try (Engine.Registration entered = request.enter(engine)) {
            work.run();
        }
    }

    private final class BodyReader implements CoreSubscriber<DataBuffer> {
        private final CurrentRequest request;
        private final CoreSubscriber<? super DataBuffer> reader;

        BodyReader(CurrentRequest request, CoreSubscriber<? super DataBuffer> reader) {
            this.request = request;
            this.reader = reader;
        }

        @Override
        public Context currentContext() {
            return reader.currentContext();
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            reader.onSubscribe(subscription);
        }

        @Override
        public void onNext(DataBuffer buffer) {
            within(request, () -> reader.onNext(buffer));
        }

        @Override
        public void onError(Throwable failure) {
            within(request, () -> reader.onError(failure));
        }

        @Override
        public void onComplete() {
            within(request, reader::onComplete);
        }
    }
}
