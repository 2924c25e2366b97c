<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <include resource="org/springframework/boot/logging/logback/structured-console-appender.xml"/>
  <include resource="org/springframework/boot/logging/logback/file-appender.xml"/>

  <appender name="SENTRY" class="io.sentry.logback.SentryAppender">
    <options>
      <dsn>${MOCK_DSN}</dsn>
      <attachServerName>false</attachServerName>
    </options>
  </appender>
  <appender name="OTEL" class="io.opentelemetry.instrumentation.logback.appender.v1_0.OpenTelemetryAppender">
    <captureMdcAttributes>problemId,traceId</captureMdcAttributes>
  </appender>

  <root level="INFO">
    <appender-ref ref="CONSOLE"/>
    <appender-ref ref="FILE"/>
    <appender-ref ref="SENTRY"/>
    <appender-ref ref="OTEL"/>
  </root>
</configuration>
