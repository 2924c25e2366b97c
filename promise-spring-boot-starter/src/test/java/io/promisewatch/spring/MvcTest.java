package io.promisewatch.spring;

import org.springframework.boot.WebApplicationType;

class MvcTest extends WebContract {

    MvcTest() {
        super(WebApplicationType.SERVLET);
    }
}
