package shop.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.ratis.RaftConfigKeys;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.rpc.SupportedRpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.util.TimeDuration;

/**
 * Three Apache Ratis servers on loopback, a program that others wrote and that leans on futures. It does healthy work,
 * sends bad requests, loses its leader and stops. Every result is read, except on the line marked as planted.
 */
public final class RatisCluster {
    private RatisCluster() {}

    /** Takes a folder for the servers' data, and the seconds of healthy work. */
    public static void main(String[] arguments) throws Exception {
        List<RaftPeer> peers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                peers.add(RaftPeer.newBuilder()
                        .setId("n" + i)
                        .setAddress("127.0.0.1:" + free.getLocalPort())
                        .build());
            }
        }
        RaftGroup group = RaftGroup.valueOf(RaftGroupId.randomId(), peers);
        Map<RaftPeerId, RaftServer> servers = new LinkedHashMap<>();
        for (RaftPeer peer : peers) {
            servers.put(peer.getId(), start(group, peer, Path.of(arguments[0])));
        }
        try (RaftClient client = client(group)) {
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Integer.parseInt(arguments[1]));
            RaftClientReply reply;
            do {
                client.async().send(Message.valueOf("add")).get();
                reply = client.io().send(Message.valueOf("add"));
                client.async().sendReadOnly(Message.valueOf("sum")).get();
                Thread.sleep(100);
            } while (end - System.nanoTime() > 0);

            System.out.println("refused="
                    + client.async()
                            .send(Message.valueOf("bad"))
                            .handle((value, thrown) -> thrown != null)
                            .get());

            client.async().send(Message.valueOf("bad")); // planted
            client.async().send(Message.valueOf("add")).get();

            servers.remove(reply.getServerId()).close();
            System.out.println("afterFailover="
                    + client.async().send(Message.valueOf("add")).get().isSuccess());
        }
        for (RaftServer server : servers.values()) {
            server.close();
        }
        // So that what the servers have left pending is collected, and would be reported.
        servers.clear();
        Thread.sleep(500);
        System.gc();
        Thread.sleep(500);
        System.exit(0);
    }

    private static RaftServer start(RaftGroup group, RaftPeer peer, Path folder) throws IOException {
        RaftProperties properties = new RaftProperties();
        RaftConfigKeys.Rpc.setType(properties, SupportedRpcType.GRPC);
        GrpcConfigKeys.Server.setHost(properties, "127.0.0.1");
        GrpcConfigKeys.Server.setPort(
                properties, Integer.parseInt(peer.getAddress().substring("127.0.0.1:".length())));
        RaftServerConfigKeys.setStorageDir(
                properties, List.of(folder.resolve(peer.getId().toString()).toFile()));
        RaftServerConfigKeys.Rpc.setTimeoutMin(properties, TimeDuration.valueOf(600, TimeUnit.MILLISECONDS));
        RaftServerConfigKeys.Rpc.setTimeoutMax(properties, TimeDuration.valueOf(1200, TimeUnit.MILLISECONDS));
        RaftServer server = RaftServer.newBuilder()
                .setGroup(group)
                .setServerId(peer.getId())
                .setProperties(properties)
                .setStateMachine(new Sum())
                .build();
        server.start();
        return server;
    }

    private static RaftClient client(RaftGroup group) {
        return RaftClient.newBuilder()
                .setRaftGroup(group)
                .setProperties(new RaftProperties())
                .setRetryPolicy(RetryPolicies.retryUpToMaximumCountWithFixedSleep(
                        600, TimeDuration.valueOf(100, TimeUnit.MILLISECONDS)))
                .build();
    }

    private static final class Sum extends BaseStateMachine {
        private final AtomicInteger sum = new AtomicInteger();

        @Override
        public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
            updateLastAppliedTermIndex(
                    transaction.getLogEntry().getTerm(),
                    transaction.getLogEntry().getIndex());
            return answer(transaction.getStateMachineLogEntry().getLogData().toString(UTF_8), 1);
        }

        @Override
        public CompletableFuture<Message> query(Message request) {
            return answer(request.getContent().toString(UTF_8), 0);
        }

        private CompletableFuture<Message> answer(String request, int added) {
            return request.equals("bad")
                    ? CompletableFuture.failedFuture(new IllegalArgumentException("bad request"))
                    : CompletableFuture.completedFuture(Message.valueOf(String.valueOf(sum.addAndGet(added))));
        }
    }
}
