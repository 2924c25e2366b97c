package shop.cases.tasks;

import static shop.cases.Helpers.fail;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** A periodic job throws once and never runs again. Its future is kept only for cancelling. */
public class JobRegistry {
    static final Map<String, ScheduledFuture<?>> JOBS = new HashMap<>();

    public static void main(String[] args) throws Exception {
        ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
        JOBS.put("rotate", timer.scheduleAtFixedRate(() -> fail(), 0, 20, TimeUnit.MILLISECONDS)); // dropped
    }
}
