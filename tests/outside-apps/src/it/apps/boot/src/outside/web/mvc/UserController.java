package outside.web.mvc;

import io.promisewatch.Promise;
import java.time.Duration;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class UserController {

    @GetMapping("/user")
    Promise<String> user() {
        return Promise.resolve("later")
                .delay(Duration.ofMillis(1))
                .then(later ->
                        SecurityContextHolder.getContext().getAuthentication().getName());
    }
}
