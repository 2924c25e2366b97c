package io.promisewatch.dashboard.notify;

import java.io.IOException;

/** A way to reach people. */
interface NotificationChannel {

    /** Returns once the other side has accepted the message. A failure's text is logged, so it holds no secret. */
    void send(AlarmMessage message) throws IOException, InterruptedException;
}
