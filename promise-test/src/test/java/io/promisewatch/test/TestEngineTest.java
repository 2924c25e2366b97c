package io.promisewatch.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import org.junit.jupiter.api.Test;

class TestEngineTest {

    private static final String PUSH_URL = "promisewatch.push.url";

    @Test
    void aTestsMonitorDoesNotPushWhereTheEnvironmentNamesAService() throws IOException {
        try (ServerSocketChannel service =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            service.configureBlocking(false);
            System.setProperty(PUSH_URL, "127.0.0.1:" + service.socket().getLocalPort());
            try {
                // A monitor that pushes waits for its last push as it closes.
                TestEngine.monitorBuilder().build().close();
            } finally {
                System.clearProperty(PUSH_URL);
            }

            assertThat(service.accept()).as("a connection to the service").isNull();
        }
    }
}
