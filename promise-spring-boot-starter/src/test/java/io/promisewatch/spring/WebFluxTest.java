package io.promisewatch.spring;

import org.springframework.boot.WebApplicationType;

class WebFluxTest extends WebContract {

    WebFluxTest() {
        super(WebApplicationType.REACTIVE);
    }
}
