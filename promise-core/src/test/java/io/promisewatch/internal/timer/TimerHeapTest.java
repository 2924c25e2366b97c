package io.promisewatch.internal.timer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimerHeapTest {
    @Test
    void theHeapGivesUpItsTimersInOrderWhateverIsCancelled() {
        Random random = new Random(1);
        TimerHeap heap = new TimerHeap();
        List<TimerHeap.Entry> entries = new ArrayList<>();
        random.longs(5000, -1000, 1000).forEach(due -> entries.add(heap.add(due, () -> {})));
        entries.removeIf(entry -> random.nextBoolean() && entry.take() != null);
        entries.sort(Comparator.comparingLong(entry -> entry.due));
        for (TimerHeap.Entry entry : entries) {
            assertThat(heap.first()).isSameAs(entry);
            entry.cancel();
        }
        assertThat(heap.first()).isNull();
    }
}
