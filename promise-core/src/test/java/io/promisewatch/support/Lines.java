package io.promisewatch.support;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the source lines that a trace names, so that a test can say which they should be. */
public final class Lines {
    private Lines() {}

    /** Returns the frame's trailing comment, or its whole line if it has none. */
    public static String at(Frame frame) {
        String folder = frame.className().substring(0, frame.className().lastIndexOf('.'));
        try {
            String line = Files.readAllLines(Path.of("src/test/java", folder.replace('.', '/'), frame.file()))
                    .get(frame.line() - 1);
            int comment = line.lastIndexOf("// ");
            return (comment < 0 ? line : line.substring(comment + 3)).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the first application line of each segment with this role, or "?" where that is unknown. */
    public static List<String> of(Incident incident, Segment.Role role) {
        return incident.trace().stream()
                .filter(segment -> segment.role() == role)
                .map(segment -> segment.frames().stream()
                        .filter(Frame::application)
                        .findFirst()
                        .map(Lines::at)
                        .orElse("?"))
                .toList();
    }

    public static List<String> steps(Incident incident) {
        return of(incident, Segment.Role.STEP);
    }
}
