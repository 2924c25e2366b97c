package io.promisewatch.agent.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

class RunningLoopsTest {
    static final class Loops {
        static double sums(double[] all) {
            double sum = 0;
            for (double one : all) {
                sum += Math.abs(one);
            }
            return sum;
        }

        static void printsNowAndThen(int count) {
            for (int i = 0; i < count; i++) {
                switch (i % 1_000) {
                    case 0 -> System.out.println(i);
                    default -> {}
                }
            }
        }

        static void printsEach(List<String> all) {
            for (String one : all) {
                System.out.println(one);
            }
        }

        static void sleeps() throws InterruptedException {
            while (true) {
                Thread.sleep(1_000);
            }
        }

        static long sumsOnceInterrupted() {
            try {
                while (true) {
                    Thread.sleep(1_000);
                }
            } catch (InterruptedException e) {
                long sum = 0;
                for (int i = 0; i < 1_000; i++) {
                    sum += i;
                }
                return sum;
            }
        }

        private Loops() {}
    }

    @Test
    void onlyALoopThatCanGoRoundWithoutACallComputes() throws IOException {
        ClassNode loops = new ClassNode();
        new ClassReader(Loops.class.getName()).accept(loops, 0);

        assertThat(loops.methods)
                .filteredOn(method -> RunningLoops.computesInLoop(method, -1))
                .extracting(method -> method.name)
                .containsExactly("sums", "printsNowAndThen", "sumsOnceInterrupted");
    }
}
