# Three nodes behind a load balancer, on PostgreSQL, S3 and Redis. See docs/installing.md.
# The secrets come from a file named .env beside this one. They go into URLs, so use hex.
name: pilcrow

x-node: &node
  build: ../..
  restart: unless-stopped
  environment:
    PILCROW_URL: ${PILCROW_URL:-http://localhost:3000}
    PILCROW_SECRET: ${PILCROW_SECRET:?set it in .env}
    PILCROW_DB: postgres://pilcrow:${POSTGRES_PASSWORD:?set it in .env}@postgres/pilcrow?sslmode=disable
    PILCROW_STORAGE: s3://pilcrow:${S3_SECRET:?set it in .env}@media?endpoint=http://s3:7070
    PILCROW_BACKUP_STORAGE: s3://pilcrow:${S3_SECRET:?set it in .env}@backups?endpoint=http://s3:7070
    PILCROW_BACKUP_SCHEDULE: "@daily"
    PILCROW_REDIS: redis://redis:6379
    PILCROW_METRICS_ADDR: :9090
    # Longer than the balancer takes to see /readyz fail.
    PILCROW_DRAIN_SECONDS: "5"
    # The balancer's address, below. Add that of a proxy in front of it.
    PILCROW_TRUSTED_PROXIES: 172.29.83.2
  stop_grace_period: 60s
  read_only: true
  volumes: [/tmp] # Large uploads pass through it, so it is on disk.
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres: { condition: service_healthy }
    s3: { condition: service_healthy }
    redis: { condition: service_started }

services:
  node1: *node
  node2: *node
  node3: *node

  balancer:
    image: haproxy:3.2-alpine
    restart: unless-stopped
    ports: ["${PUBLISH:-127.0.0.1:3000}:3000"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    networks:
      default: { ipv4_address: 172.29.83.2 }
    depends_on: [node1, node2, node3]

  postgres:
    image: postgres:15-alpine
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: pilcrow
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # By TCP, which is closed while a new database is being set up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pilcrow]
      interval: 2s
      start_period: 1m

  s3:
    image: versity/versitygw:v1.8.0
    restart: unless-stopped
    # Each folder is a bucket.
    entrypoint: [sh, -c, "mkdir -p /data/media /data/backups && exec versitygw --port :7070 --health /health --quiet posix /data"]
    environment:
      ROOT_ACCESS_KEY: pilcrow
      ROOT_SECRET_KEY: ${S3_SECRET:?set it in .env}
    volumes: ["s3:/data"]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:7070/health"]
      interval: 2s
      start_period: 1m

  # It holds only the counts of rate limits, so nothing is saved.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, ""]

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.83.0/24, ip_range: 172.29.83.128/25 }]

volumes:
  postgres:
  s3:
