package io.promisewatch.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Like {@link PendingChain}, taking turns among 50 copies of the chain: 500 call sites, each with a class of its own. */
@State(Scope.Thread)
@Warmup(iterations = 16) // the JIT has 50 times as much to compile
public class ManySites {
    private final Copy[] copies = new Copy[50];
    private int turn;

    /** One copy of {@link Chains}. */
    public interface Copy {
        Integer promise(Integer input) throws Exception;

        Integer future(Integer input);
    }

    @Setup
    public void load() throws IOException, ReflectiveOperationException {
        try (InputStream in = Objects.requireNonNull(Chains.class.getResourceAsStream("Chains.class"))) {
            byte[] code = in.readAllBytes();
            for (int i = 0; i < copies.length; i++) {
                copies[i] = new Loader()
                        .define(code)
                        .asSubclass(Copy.class)
                        .getConstructor()
                        .newInstance();
            }
        }
    }

    private Copy next() {
        turn = (turn + 1) % copies.length;
        return copies[turn];
    }

    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        return next().promise(1);
    }

    @Benchmark
    public Integer monitorOff(Engines.DirectUnmonitored engine) throws Exception {
        return next().promise(1);
    }

    @Benchmark
    public Integer future() {
        return next().future(1);
    }

    private static final class Loader extends ClassLoader {
        Loader() {
            super(ManySites.class.getClassLoader());
        }

        Class<?> define(byte[] code) {
            return defineClass(null, code, 0, code.length);
        }
    }
}
