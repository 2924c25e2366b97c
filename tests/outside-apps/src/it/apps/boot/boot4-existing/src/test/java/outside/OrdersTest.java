package outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@TestMethodOrder(MethodOrderer.MethodName.class)
class OrdersTest {
    @Test
    void guilty(@Autowired Orders orders) throws InterruptedException {
        assertThat(orders.place("1")).isEqualTo("placed");
    }

    @Test
    void innocent(@Autowired Mailer mailer) {
        assertThatThrownBy(() -> mailer.send("2").join()).hasMessageContaining("refused");
    }
}
