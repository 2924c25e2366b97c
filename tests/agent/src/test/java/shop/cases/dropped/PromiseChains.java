package shop.cases.dropped;

import static shop.cases.Helpers.fail;

import io.promisewatch.Promise;
import java.time.Duration;

/** The same for promises: three bugs on one correct helper. */
public class PromiseChains {
    static Promise<String> load() {
        return Promise.async(() -> fail());
    }

    public static void main(String[] args) throws Exception {
        load().then(user -> user + "!").tap(user -> System.out.println(user)); // dropped
        load(); // dropped
        Promise.defer().promise().timeout(Duration.ofMillis(50)); // dropped
    }
}
