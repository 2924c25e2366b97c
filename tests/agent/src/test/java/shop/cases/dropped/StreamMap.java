package shop.cases.dropped;

import static shop.cases.Helpers.fail;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A library's method is called through a reference, and the futures are only counted. */
public class StreamMap {
    public static void main(String[] args) throws Exception {
        List<Supplier<String>> mails = List.of(() -> fail());
        System.out.println(
                mails.stream().map(CompletableFuture::supplyAsync).toList().size()); // dropped
    }
}
