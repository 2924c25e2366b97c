package shop.twin;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** A plug-in's loader that gives it only the classes on a list, as the sandboxes of script engines do. */
final class AllowList implements Topic {
    private static final String PLUGIN = "shop.twin.Plugin";
    private static final Pattern ALLOWED =
            Pattern.compile("java\\.lang\\..*|java\\.util\\.function\\..*|java\\.util\\.concurrent\\."
                    + "(Callable|CompletableFuture|CompletionStage|Executor|Future|FutureTask)");

    private final Class<?> older = new Sandbox().plugin();

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        seen.value("a plug-in from before the attach", () -> run(older));
        seen.value("a new plug-in", () -> run(new Sandbox().plugin()));
    }

    private static Object run(Class<?> plugin) throws Exception {
        return ((Callable<?>) plugin.getConstructor().newInstance()).call();
    }

    private static final class Sandbox extends ClassLoader {
        Class<?> plugin() {
            try (InputStream in = AllowList.class.getResourceAsStream("Plugin.class")) {
                byte[] bytes = in.readAllBytes();
                return defineClass(PLUGIN, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!ALLOWED.matcher(name).matches()) {
                throw new ClassNotFoundException(name + " is not allowed");
            }
            return super.loadClass(name, resolve);
        }
    }
}
