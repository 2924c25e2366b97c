package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shop.program.RatisCluster;

/** Apache Ratis, counted as the application: a large program that others wrote, in which only the planted bug is an alarm. */
class RealProgramIT {

    @Test
    void aRaftClusterThatWorksFailsOverAndStopsRaisesOnlyThePlantedAlarm(@TempDir Path folder) throws Exception {
        String log = new Jvm(
                        Jvm.AGENT,
                        "-Dpromisewatch.packages.include=org.apache.ratis",
                        "-Dpromisewatch.packages.exclude=org.apache.ratis.thirdparty")
                .run(Jvm.librariesNamed("ratis-|slf4j-api"), RatisCluster.class.getName(), folder.toString(), "2");

        int planted = Files.readAllLines(Path.of("src/test/java/shop/program/RatisCluster.java")).stream()
                        .takeWhile(line -> !line.endsWith("// planted"))
                        .toList()
                        .size()
                + 1;
        assertThat(log)
                .contains("refused=true", "afterFailover=true")
                .doesNotContain("promise-agent:", "Stuck promise");
        assertThat(log.lines().filter(line -> line.startsWith("dropped at")))
                .as(log)
                .containsExactly("dropped at shop.program.RatisCluster.main(RatisCluster.java:" + planted + ")");
    }
}
