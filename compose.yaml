# Sysop Desk on KurrentDB and MongoDB, on one machine. See docs/deployment.md.
# The two stores have no passwords, so they publish no ports.
services:
  sysop:
    build: .
    init: true
    restart: unless-stopped
    environment:
      SYSOP_EVENTSTORE_URL: esdb://eventstore:2113?tls=false
      SYSOP_MONGODB_URL: mongodb://mongo:27017/sysop?directConnection=true
      SYSOP_ADMIN_PASSWORD: ${SYSOP_ADMIN_PASSWORD:-}
      SYSOP_TRUST_PROXY: ${SYSOP_TRUST_PROXY:-0}
      SYSOP_PUBLIC_URL: ${SYSOP_PUBLIC_URL:-http://localhost:${SYSOP_PORT:-8080}}
      SYSOP_SMTP: ${SYSOP_SMTP:-smtp://mail:1025}
      SYSOP_MAIL_FROM: ${SYSOP_MAIL_FROM:-}
    ports: ["127.0.0.1:${SYSOP_PORT:-8080}:8080"]
    volumes: ["data:/data"]
    depends_on:
      eventstore: { condition: service_healthy }
      mongo: { condition: service_healthy }

  # It catches the site's mail and delivers none, until SYSOP_SMTP names a real server.
  # The mails hold links into accounts, so its page is for this machine alone.
  mail:
    image: ${SYSOP_MAILPIT_IMAGE:-axllent/mailpit:v1.21}
    restart: unless-stopped
    ports: ["127.0.0.1:${SYSOP_MAILPIT_PORT:-8025}:8025"]

  eventstore:
    # KurrentDB's images for ARM have tags of their own.
    image: ${SYSOP_EVENTSTORE_IMAGE:-kurrentplatform/kurrentdb:26.0}
    restart: unless-stopped
    environment:
      KURRENTDB_INSECURE: "true"
      KURRENTDB_CLUSTER_SIZE: "1"
      KURRENTDB_RUN_PROJECTIONS: None
      KURRENTDB_TELEMETRY_OPTOUT: "true"
    volumes: ["events:/var/lib/kurrentdb"]
    healthcheck:
      test: ["CMD", "curl", "-fsS", "http://localhost:2113/health/live"]
      interval: 5s
      timeout: 5s
      retries: 36

  mongo:
    # 8.0 refuses to start on Linux 6.19 to 7.0.13 (SERVER-121912).
    image: ${SYSOP_MONGODB_IMAGE:-mongo:7.0}
    restart: unless-stopped
    command: ["--replSet", "rs0", "--bind_ip_all"]
    volumes: ["mongo:/data/db"]
    # The first check initiates the replica set. The node is healthy once it is the primary.
    healthcheck:
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - |
          const node = db.hello();
          if (!node.setName) rs.initiate({ _id: "rs0", members: [{ _id: 0, host: "localhost:27017" }] });
          quit(node.isWritablePrimary ? 0 : 1);
      interval: 5s
      timeout: 10s
      retries: 36

volumes:
  data: {}
  events: {}
  mongo: {}
