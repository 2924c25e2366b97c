package shop.retention;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import shop.program.LateAttach;

/** For each cell, checks that its objects can be collected and, if the argument is true, that the heap stays flat. */
public final class Table {
    private static final List<Object> EXECUTORS = new ArrayList<>();

    private Table() {}

    public static void main(String[] arguments) throws Exception {
        // The libraries are loaded before a late attach, so that their futures cannot be given a field.
        for (Cell cell : Boolean.getBoolean(LateAttach.WANTED) ? Cell.table() : List.<Cell>of()) {
            cell.play(1);
        }
        LateAttach.ifWanted(Table.class);
        dropOneOfEach();
        List<Cell> collected = checkCollection();
        KeptDependent.check();
        if (Boolean.parseBoolean(arguments[0])) {
            Flatness.check(collected);
        }
        System.exit(0);
    }

    /** Their reports prove that the kinds are watched. Each has its own thread, where no read of another excuses it. */
    private static void dropOneOfEach() throws InterruptedException {
        failedFuture(new IllegalStateException("watched")); // planted
        for (Cell cell : Cell.table()) {
            if (cell.ending() == Ending.FAILURE_DROPPED) {
                Thread thread = new Thread(new FutureTask<>(() -> cell.play(1)));
                thread.start();
                thread.join();
            }
        }
    }

    /** Returns the cells that pass. The others would only fill the heap. */
    private static List<Cell> checkCollection() throws Exception {
        Map<Cell, Tracked> tracked = new LinkedHashMap<>();
        for (Cell cell : Cell.table()) {
            tracked.put(cell, new Tracked());
            EXECUTORS.add(cell.play(3, tracked.get(cell)));
        }
        checkGone(tracked, "is collected while its executor lives", Set.of("executor"));
        EXECUTORS.clear();
        checkGone(tracked, "lets its executor be collected", Set.of());
        return List.copyOf(tracked.keySet());
    }

    /** Removes the cells that fail. */
    private static void checkGone(Map<Cell, Tracked> tracked, String check, Set<String> kept)
            throws InterruptedException {
        Heap.collectUntil(() -> tracked.values().stream().allMatch(objects -> kept.containsAll(objects.alive())));
        for (Cell cell : List.copyOf(tracked.keySet())) {
            Set<String> alive = tracked.get(cell).alive();
            Results.print(cell.name() + ", " + check, kept.containsAll(alive), "keeps " + alive);
            if (!kept.containsAll(alive)) {
                tracked.remove(cell);
            }
        }
    }
}
