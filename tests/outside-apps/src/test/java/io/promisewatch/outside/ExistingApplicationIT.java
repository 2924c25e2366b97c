package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.promisewatch.support.Jdk;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An application that has only added the dependencies: no flag, and no line of our API. */
class ExistingApplicationIT {
    private static final String MODULE = "boot/boot4-existing/";
    private static final String ORDERS = MODULE + "src/main/java/outside/Orders.java";
    private static final String MAIN = MODULE + "src/main/java/outside/Application.java";
    private static final String TRACE_ID = "4bf92f3577b34da6";

    @ParameterizedTest
    @EnumSource
    void itAnswersAsEverAndItsDroppedFuturesShowWithTheirLineRouteAndTraceId(Jdk jdk) throws Exception {
        String settings = "--server.address=127.0.0.1 --server.port=0 --logging.structured.format.console=ecs";
        try (App app = App.boot("boot4-existing", jdk, Map.of(), settings)) {
            String url = "http://127.0.0.1:" + app.awaitLog("Tomcat started on port (\\d+)");
            Client client = new Client("");
            client.send("POST", url + "/orders/42");

            JsonNode record = new ObjectMapper().readTree(app.awaitLog("(\\{.*Potentially unhandled rejection.*})\\R"));
            String dropped = "outside.Orders.place" + App.line(ORDERS, "dropped");
            assertThat(record.at("/error/type").asText()).isEqualTo("java.lang.IllegalStateException");
            assertThat(record.at("/error/stack_trace").asText()).contains(dropped);
            assertThat(record.path("traceId").asText()).isEqualTo(TRACE_ID);

            assertThat(client.json(url + "/actuator/promises").path("agent").asText())
                    .isEqualTo("on");
            JsonNode problem = client.json(
                    url + "/actuator/promises/" + record.path("problemId").asText());
            assertThat(problem.path("droppedAt").asText()).isEqualTo(dropped);
            assertThat(problem.at("/incidents/0/request/route").asText()).isEqualTo("/orders/{id}");
            assertThat(problem.at("/incidents/0/traceId").asText()).isEqualTo(TRACE_ID);

            assertThatTheMainClassAnswersAndIsWatched(app, client, url);
            assertThat(app.log()).doesNotContain("NOT watched", "promise-agent:");
        }
    }

    private static void assertThatTheMainClassAnswersAndIsWatched(App app, Client client, String url) throws Exception {
        assertThat(client.get(url + "/stock/7?count=3")).isEqualTo("3 of 7");

        JsonNode record = new ObjectMapper()
                .readTree(app.awaitLog("(\\{.*Potentially unhandled rejection.*warehouse refused 7.*})\\R"));
        JsonNode problem = client.json(
                url + "/actuator/promises/" + record.path("problemId").asText());
        assertThat(problem.path("droppedAt").asText())
                .isEqualTo("outside.Application.stock" + App.line(MAIN, "dropped"));
        assertThat(problem.at("/incidents/0/request/route").asText()).isEqualTo("/stock/{id}");
    }

    @Test
    void itsBuildFailsOnTheGuiltyTestAlone() throws Exception {
        assertThat(Files.readString(App.BUILT.resolve(MODULE + "target/surefire-reports/outside.OrdersTest.txt")))
                .contains("Tests run: 2, Failures: 1, Errors: 0", "OrdersTest.guilty")
                .contains("dropped at outside.Orders.place" + App.line(ORDERS, "dropped"))
                .doesNotContain("innocent");
    }
}
