package shop;

import static java.util.concurrent.CompletableFuture.completedFuture;

import graphql.ExecutionInput;
import graphql.ExecutionResult;
import graphql.GraphQL;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.idl.RuntimeWiring;
import graphql.schema.idl.SchemaGenerator;
import graphql.schema.idl.SchemaParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.dataloader.BatchLoader;
import org.dataloader.DataLoader;
import org.dataloader.DataLoaderFactory;
import org.dataloader.DataLoaderRegistry;

/** Queries for 20 orders and their users, through a DataLoader, on one thread. */
public final class GraphQlLoad {
    private static final String SCHEMA =
            "type Query { orders: [Order] } type Order { id: Int user: User } type User { name: String }";
    private static final List<Map<String, Integer>> ORDERS =
            IntStream.range(0, 20).mapToObj(id -> Map.of("id", id)).toList();
    private static final BatchLoader<Integer, Map<String, String>> USERS = ids ->
            completedFuture(ids.stream().map(id -> Map.of("name", "user " + id)).toList());

    private final GraphQL graph = GraphQL.newGraphQL(new SchemaGenerator()
                    .makeExecutableSchema(
                            new SchemaParser().parse(SCHEMA),
                            RuntimeWiring.newRuntimeWiring()
                                    .type("Query", type -> type.dataFetcher("orders", field -> completedFuture(ORDERS)))
                                    .type("Order", type -> type.dataFetcher("user", GraphQlLoad::user))
                                    .build()))
            .build();

    private static CompletableFuture<Object> user(DataFetchingEnvironment field) {
        DataLoader<Integer, Object> users = Objects.requireNonNull(field.getDataLoader("users"));
        Map<String, Integer> order = Objects.requireNonNull(field.getSource());
        return users.load(Objects.requireNonNull(order.get("id")));
    }

    /** Runs queries for so long, and returns how many it made in a second. */
    public double run(long millis) {
        long start = System.nanoTime();
        long queries = 0;
        while (System.nanoTime() - start < millis * 1_000_000) {
            ExecutionResult result = graph.executeAsync(
                            ExecutionInput.newExecutionInput("{ orders { id user { name } } }")
                                    .dataLoaderRegistry(new DataLoaderRegistry()
                                            .register("users", DataLoaderFactory.newDataLoader(USERS))))
                    .join();
            if (!result.getErrors().isEmpty()) {
                throw new IllegalStateException(result.getErrors().toString());
            }
            queries++;
        }
        return queries * 1e9 / (System.nanoTime() - start);
    }

    /** Reads a number of milliseconds from each line, and answers with the queries for a second of the JVM's CPU time. */
    public static void main(String[] args) throws IOException {
        GraphQlLoad load = new GraphQlLoad();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            long millis = Long.parseLong(line);
            long before = cpuNanos();
            double rate = load.run(millis);
            System.out.println(rate * millis * 1e6 / (cpuNanos() - before));
        }
    }

    private static long cpuNanos() {
        return ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                .getProcessCpuTime();
    }
}
