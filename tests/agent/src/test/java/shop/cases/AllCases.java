package shop.cases;

import java.lang.reflect.Method;

/** Runs the named cases side by side, for as long as the slowest needs, and then has what they have left collected. */
public final class AllCases {
    private AllCases() {}

    public static void main(String[] classes) throws Exception {
        for (String name : classes) {
            Method main = Class.forName(name).getMethod("main", String[].class);
            new Thread(() -> run(main)).start();
        }
        Helpers.nap(4000);
        System.gc();
        Helpers.nap(600);
        System.exit(0);
    }

    private static void run(Method main) {
        try {
            main.invoke(null, (Object) new String[0]);
        } catch (ReflectiveOperationException e) {
            System.out.println("broken: " + main + ": " + e.getCause());
        }
    }
}
