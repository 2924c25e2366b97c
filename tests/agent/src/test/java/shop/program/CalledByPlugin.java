package shop.program;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Caches a future that it made while a plug-in's class was on the stack, and lets the plug-in go. */
public final class CalledByPlugin {
    static CompletableFuture<String> cached;

    private CalledByPlugin() {}

    public static final class Plugin implements Consumer<Runnable> {
        @Override
        public void accept(Runnable host) {
            host.run();
        }
    }

    public static void main(String[] arguments) throws Exception {
        fillCache();
        WeakReference<ClassLoader> plugin = runPlugin();
        for (int i = 0; i < 200 && !plugin.refersTo(null); i++) {
            System.gc();
            Thread.sleep(50);
        }
        System.out.println("unloaded " + plugin.refersTo(null) + ", " + cached.join());
    }

    private static void fillCache() {
        cached = CompletableFuture.supplyAsync(() -> "cached", Runnable::run);
    }

    @SuppressWarnings("unchecked") // it is another loader's Plugin
    private static WeakReference<ClassLoader> runPlugin() throws Exception {
        URL classes = Plugin.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, null)) {
            Object plugin =
                    loader.loadClass(Plugin.class.getName()).getConstructor().newInstance();
            ((Consumer<Runnable>) plugin).accept(CalledByPlugin::fillCache);
            return new WeakReference<>(loader);
        }
    }
}
