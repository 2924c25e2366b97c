package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class H2HistoryTest extends HistoryContract {

    private Path file;

    /** H2 normally waits 45 seconds before it reuses space. */
    @Override
    String url(Path folder) {
        file = folder.resolve("history.mv.db");
        return "jdbc:h2:file:" + folder.resolve("history") + ";LOCK_TIMEOUT=60000;RETENTION_TIME=0";
    }

    @Test
    void theFileIsCompactedThoughEveryCommitIsWrittenAtOnce() throws IOException {
        // Each commit writes a large page that the next replaces, and now and then a small one that stays.
        jdbc.update("INSERT INTO application (name, totals, activity) VALUES ('busy', '', '')");
        for (int i = 0; i < 1000; i++) {
            String text = "x".repeat(1500) + i;
            database.write(
                    "busy",
                    batch -> jdbc.update("UPDATE application SET totals = ?", text.repeat(30))
                            + jdbc.update(
                                    "INSERT INTO incident VALUES ('p', 1, ?, NOW(), TRUE, TRUE, ?)",
                                    Long.parseLong(text.substring(1500)),
                                    text));
        }

        assertThat(Files.size(file)).isLessThan(12_000_000);
    }
}
