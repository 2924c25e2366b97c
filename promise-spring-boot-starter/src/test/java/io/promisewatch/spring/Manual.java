package io.promisewatch.spring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads the docs, so that tests can hold them against the code. */
final class Manual {

    private Manual() {}

    static String page(String name) throws IOException {
        return Files.readString(Path.of("../docs", name)).replace("\r\n", "\n");
    }

    /** Returns the cells, without backticks, of the table rows whose first cell matches. */
    static List<List<String>> rows(String page, String firstCell) throws IOException {
        return page(page)
                .lines()
                .filter(line -> line.startsWith("| "))
                .map(line -> Stream.of(line.substring(1).replace("`", "").split("\\|"))
                        .map(String::strip)
                        .toList())
                .filter(cells -> cells.get(0).matches(firstCell))
                .toList();
    }
}
