package shop.retention;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Checks that ten times the load leaves no more on the heap than the single load did. */
final class Flatness {
    private static final int LOAD = 1_000;
    private static final int TENFOLD = 10 * LOAD;

    /** One cell's leak of 50 bytes an operation exceeds it, even if this much was still to be cleaned up before. */
    private static final long TOLERANCE = 24L * TENFOLD;

    /** Kept to the end, since a leak that went with its executor would hide the next one. */
    private static final List<Object> EXECUTORS = new ArrayList<>();

    private Flatness() {}

    static void check(List<Cell> cells) throws Exception {
        play(cells, LOAD);
        Heap.settleOr(() -> false);
        // Each wait for the monitor takes a while, so cells are measured alone only if their column is not flat.
        for (Ending ending : Ending.values()) {
            List<Cell> column =
                    cells.stream().filter(cell -> cell.ending() == ending).toList();
            boolean flat = lastingGrowth(column, Heap::settleOr) <= TOLERANCE;
            for (Cell cell : column) {
                long growth = flat ? 0 : lastingGrowth(List.of(cell), Heap::collectUntil);
                Results.print(
                        cell.name() + ", leaves the heap flat",
                        growth <= TOLERANCE,
                        growth / TENFOLD + " bytes stay for each operation");
            }
        }
    }

    /**
     * There is a second try. A table that has grown to suit the load does so once, where a leak does it again; and a
     * heap that has shrunk could have hidden a leak.
     */
    private static long lastingGrowth(List<Cell> cells, Wait lastWait) throws Exception {
        long first = growth(cells, Heap::settleOr);
        return Math.abs(first) <= TOLERANCE ? first : growth(cells, lastWait);
    }

    private interface Wait {
        void until(BooleanSupplier condition) throws InterruptedException;
    }

    private static long growth(List<Cell> cells, Wait wait) throws Exception {
        long before = Heap.live();
        play(cells, TENFOLD);
        wait.until(() -> Heap.live() - before <= TOLERANCE);
        return Heap.live() - before;
    }

    private static void play(List<Cell> cells, int operations) throws Exception {
        for (Cell cell : cells) {
            EXECUTORS.add(cell.play(operations));
        }
    }
}
