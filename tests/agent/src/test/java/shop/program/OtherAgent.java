package shop.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.concurrent.CompletableFuture;

/** Another vendor's agent, which does to {@code CompletableFuture} what its option says. */
public final class OtherAgent {
    private OtherAgent() {}

    public static void premain(String option, Instrumentation instrumentation) throws UnmodifiableClassException {
        switch (option) {
            case "use" -> CompletableFuture.completedFuture(1).thenCompose(CompletableFuture::completedFuture);
            case "retransform" -> instrumentation.retransformClasses(CompletableFuture.class, Checkout.class);
            default -> instrumentation.addTransformer(new Renaming(option));
        }
    }

    /** Makes the JDK, or Guava, an unknown one, in which a private member has another name. */
    private record Renaming(String member) implements ClassFileTransformer {
        @Override
        public byte[] transform(ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] bytes) {
            return name != null
                            && name.matches(
                                    "java/util/concurrent/CompletableFuture.*|com/google/common/util/concurrent/.*")
                    ? new String(bytes, ISO_8859_1)
                            .replace(member, "x".repeat(member.length()))
                            .getBytes(ISO_8859_1)
                    : null;
        }
    }
}
