# The demo shop twice, a job that pushes, the monitoring service on PostgreSQL, Prometheus and Grafana.
# See docs/deployment.md.
x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-shop: &shop
  <<: *confined
  build: {context: ., dockerfile: deploy/Dockerfile, target: shop}
  user: "10001"
  environment:
    SERVER_ADDRESS: 0.0.0.0

services:
  shop-1:
    <<: *shop
    ports: ["127.0.0.1:8081:8080"]

  shop-2:
    <<: *shop
    ports: ["127.0.0.1:8082:8080"]

  # Runs once. Run it again with: docker compose run --rm job
  job:
    <<: *confined
    restart: "no"
    build: {context: ., dockerfile: deploy/Dockerfile, target: job}
    user: "10001"
    environment:
      PROMISEWATCH_APPLICATION: nightly-export
      PROMISEWATCH_RELEASE_VERSION: 1.0.0
      PROMISEWATCH_PUSH_URL: http://dashboard:8090
      PROMISEWATCH_PUSH_TOKEN: ${INGEST_TOKEN:-only-for-this-demo}
    depends_on:
      dashboard: {condition: service_healthy}

  dashboard:
    <<: *confined
    build: {context: ., dockerfile: deploy/Dockerfile, target: dashboard}
    user: "10001"
    ports: ["127.0.0.1:8090:8090"]
    environment:
      PROMISEWATCH_DASHBOARD_INSTANCES_0_URL: http://shop-1:8080/actuator
      PROMISEWATCH_DASHBOARD_INSTANCES_1_URL: http://shop-2:8080/actuator
      PROMISEWATCH_DASHBOARD_INGEST_TOKEN: ${INGEST_TOKEN:-only-for-this-demo}
      PROMISEWATCH_DASHBOARD_NOTIFY_WEBHOOK_URL: ${WEBHOOK_URL:-}
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/promisewatch
      SPRING_DATASOURCE_USERNAME: promisewatch
      SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:-promisewatch}
      # Left empty, a password is generated and logged.
      SPRING_SECURITY_USER_PASSWORD: ${DASHBOARD_PASSWORD:-}
    healthcheck:
      # With bash alone, since the image need not have curl.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8090"]
      interval: 2s
      retries: 60
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    <<: *confined
    image: postgres:15
    user: postgres
    environment:
      POSTGRES_DB: promisewatch
      POSTGRES_USER: promisewatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-promisewatch}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that initialises the database listens on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=promisewatch]
      interval: 2s
      retries: 30

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    user: nobody
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    <<: *confined
    image: grafana/grafana:12.1.0
    user: "472"
    ports: ["127.0.0.1:3000:3000"]
    environment:
      # Anyone who reaches the port may look, and there is no account to guess.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/boards/promisewatch.json
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/boards:/etc/grafana/boards:ro

volumes:
  postgres:
  prometheus:
