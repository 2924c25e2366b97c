package shop.cases.tasks;

import static shop.cases.Helpers.fail;

import java.util.concurrent.Executors;

/** An endless loop is submitted, and one turn throws. */
public class PollLoop {
    public static void main(String[] args) throws Exception {
        Runnable loop = () -> {
            for (int turn = 0; ; turn++) if (turn == 2) fail();
        };
        Executors.newCachedThreadPool().submit(loop); // dropped
    }
}
