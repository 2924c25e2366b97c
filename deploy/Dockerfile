# Build from the repository's root: docker build -f deploy/Dockerfile --target dashboard .
FROM eclipse-temurin:17-jdk AS build
WORKDIR /src
COPY . .
RUN ./mvnw -B -ntp -q -Dquick -DskipTests -Dmaven.javadoc.skip -pl demo,monitor-dashboard/server -am package

FROM eclipse-temurin:17-jre AS runtime
RUN useradd --uid 10001 --no-create-home promisewatch && install -d -o promisewatch /data
USER 10001
WORKDIR /data

FROM runtime AS shop
COPY --from=build /src/promise-agent/target/promise-agent.jar /app/promise-agent.jar
COPY --from=build /src/demo/target/demo.jar /app/shop.jar
EXPOSE 8080
ENTRYPOINT ["java", "-javaagent:/app/promise-agent.jar", "-jar", "/app/shop.jar"]

# With a JDK, which runs the job from its source file.
FROM eclipse-temurin:17-jdk AS job
COPY --from=build /src/promise-agent/target/promise-agent.jar /app/promise-agent.jar
COPY --from=build /src/deploy/job/NightlyExport.java /app/NightlyExport.java
USER 10001
ENTRYPOINT ["java", "-javaagent:/app/promise-agent.jar", "/app/NightlyExport.java"]

FROM runtime AS dashboard
COPY --from=build /src/monitor-dashboard/server/target/monitor-dashboard-server.jar /app/dashboard.jar
# A container's loopback cannot be published.
ENV SERVER_ADDRESS=0.0.0.0
EXPOSE 8090
ENTRYPOINT ["java", "-jar", "/app/dashboard.jar"]
