package io.promisewatch.agent.rewrite;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.promisewatch.agent.runtime.entry.FutureHooks;
import org.junit.jupiter.api.Test;

class ClassPatchTest {
    @Test
    void aHookThatDoesNotExistIsRefusedBeforeAProgramCanCallIt() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ClassPatch.invoke(FutureHooks.class, "isDone", 1))
                .withMessageContaining("FutureHooks.isDone(Ljava/lang/Object;)V is no public static method");
    }

    @Test
    void aClassNameWithDotsIsRefusedSinceItWouldNeverMatch() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new ClassPatch("shop.Future"))
                .withMessageContaining("use slashes");
    }
}
