# Nisaba on one host. See docs/deployment.md.
x-nisaba: &nisaba
  image: nisaba
  restart: unless-stopped
  depends_on: [temporal, s3]

x-environment: &environment
  NISABA_CONFIG: /etc/nisaba/nisaba.yaml
  TEMPORAL_ADDRESS: temporal:7233
  AWS_ENDPOINT_URL: http://s3:8333
  AWS_REGION: us-east-1
  AWS_ACCESS_KEY_ID: nisaba
  AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?set it in .env}

x-healthcheck: &healthcheck
  test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
  interval: 15s
  start_period: 60s

services:
  server:
    <<: *nisaba
    # Only here: two services that build one image collide.
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [serve, --no-worker, --host, 0.0.0.0]
    environment:
      <<: *environment
      NISABA_PUBLIC_URL: ${PUBLIC_URL:-http://localhost:8080}
      OPERATOR_KEY: ${OPERATOR_KEY:?set it in .env}
      HOOK_SECRET: ${HOOK_SECRET:?set it in .env}
    volumes: [./nisaba.yaml:/etc/nisaba/nisaba.yaml:ro]
    ports: ["127.0.0.1:8080:8080"]
    healthcheck: *healthcheck
    stop_grace_period: 20s

  worker:
    <<: *nisaba
    pull_policy: never
    depends_on: [server, temporal, s3]
    command: [worker, --port, "8080", --host, 0.0.0.0]
    # The engine's socket is as good as root anyway. The steps run as nobody.
    user: root
    environment:
      <<: *environment
      NISABA_CALLBACK_SECRET: ${CALLBACK_SECRET:?set it in .env}
      FORGE_TOKEN: ${FORGE_TOKEN:-}
      # The steps' containers are the worker's siblings, so the engine mounts their folders by the host's paths.
      NISABA_ENGINE_HOME: ${WORKER_HOME:-/var/lib/nisaba}
    volumes:
      - ./nisaba.yaml:/etc/nisaba/nisaba.yaml:ro
      - ${WORKER_HOME:-/var/lib/nisaba}:/var/lib/nisaba
      - /var/run/docker.sock:/var/run/docker.sock
    healthcheck: *healthcheck
    # Longer than worker.drainSeconds.
    stop_grace_period: 150s

  temporal:
    image: temporalio/auto-setup:1.29.7
    restart: unless-stopped
    depends_on: [postgres]
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?set it in .env}
      DYNAMIC_CONFIG_FILE_PATH: /etc/nisaba/temporal.yaml
    volumes: [./temporal.yaml:/etc/nisaba/temporal.yaml:ro]

  temporal-ui:
    image: temporalio/ui:2.53.1
    restart: unless-stopped
    depends_on: [temporal]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    # It has no sign-in of its own.
    ports: ["127.0.0.1:8233:8080"]

  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: [postgres:/var/lib/postgresql/data]

  s3:
    image: chrislusf/seaweedfs:4.48
    restart: unless-stopped
    command: [mini, -dir=/data, -bucket=nisaba, -s3.port=8333, -master.telemetry=false, -admin.ui=false, -webdav=false]
    environment:
      AWS_ACCESS_KEY_ID: nisaba
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?set it in .env}
    volumes: [s3:/data]
    ports: ["127.0.0.1:8333:8333"]

volumes:
  postgres:
  s3:
