package io.promisewatch.browser;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** Tests on one application with a strict Content-Security-Policy. Each begins with no problems. */
@ExtendWith(Chromium.class)
abstract class SharedShop {

    /** Boot's shutdown hook closes it. */
    static Application shop;

    @BeforeAll
    static void startOnce() {
        if (shop == null) {
            shop = Application.open(
                    "promisewatch.traces=full",
                    "promisewatch.monitor.stuck-after=1s",
                    "promisewatch.monitor.blocked-after=1s",
                    "promisewatch.trace-url=https://tracing.example/trace/{traceId}");
        }
    }

    @BeforeEach
    void forgetEarlierProblems() {
        shop.forgetAll();
    }
}
