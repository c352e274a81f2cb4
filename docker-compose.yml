# docker compose up --build --scale worker=4
# Ports are published on loopback only. Set UNREEL_API_KEYS before you publish them further.

x-unreel: &unreel
  build: { context: ., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  # For inputs that are unpacked to a temporary file; a tmpfs would hold them in memory.
  volumes: [/tmp]
  depends_on:
    redis: { condition: service_healthy }
    seaweedfs: { condition: service_healthy }
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:8080/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"
    interval: 10s
    timeout: 5s
    start_period: 30s

x-s3-credentials: &s3-credentials
  AWS_ACCESS_KEY_ID: unreel
  AWS_SECRET_ACCESS_KEY: ${SEAWEEDFS_SECRET:-unreel-secret}

x-backends: &backends
  <<: *s3-credentials
  UNREEL_REDIS_URL: redis://redis:6379
  UNREEL_S3_ENDPOINT: http://seaweedfs:8333
  UNREEL_S3_BUCKET: unreel
  UNREEL_RETENTION_DAYS: ${UNREEL_RETENTION_DAYS:-}
  UNREEL_WEBHOOK_URL: ${UNREEL_WEBHOOK_URL:-}
  UNREEL_WEBHOOK_SECRET: ${UNREEL_WEBHOOK_SECRET:-}

services:
  api:
    <<: *unreel
    command: [api]
    environment:
      <<: *backends
      UNREEL_API_KEYS: ${UNREEL_API_KEYS:-}
      # Lets the API start without keys. If keys are set, they are still required.
      UNREEL_ALLOW_OPEN: "true"
      # Without keys, the API answers only to localhost, IP addresses and these names, which stops DNS rebinding.
      UNREEL_ALLOWED_HOSTS: ${UNREEL_ALLOWED_HOSTS:-api}
    ports:
      - "127.0.0.1:${UNREEL_HTTP_PORT:-8080}:8080"
      - "127.0.0.1:${UNREEL_GRPC_PORT:-50051}:50051"

  worker:
    <<: *unreel
    command: [worker]
    environment:
      <<: *backends
      UNREEL_WORKER_THREADS: ${UNREEL_WORKER_THREADS:-2}

  redis:
    image: redis:7.4-alpine
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes: [redis:/data]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      timeout: 3s

  seaweedfs:
    # The default is the version that the tests run.
    image: ${SEAWEEDFS_IMAGE:-chrislusf/seaweedfs:4.18}
    restart: unless-stopped
    # SeaweedFS acknowledges a write without an fsync, and its own fsync setting covers contents but not file names.
    # With the attribute +S, which new files inherit, the kernel puts every write on the disk before it returns.
    entrypoint:
      - sh
      - -c
      - chattr -R +S /data || echo "A power cut can lose the last writes to /data" >&2; exec /entrypoint.sh "$$@"
      - seaweedfs
    # By default, SeaweedFS sends usage figures to its makers.
    command: [server, -dir=/data, -s3, -master.telemetry=false]
    environment: *s3-credentials
    expose: ["8333"]
    volumes: [seaweedfs:/data]
    healthcheck:
      # /healthz answers at once, but a new bucket takes no writes for the first 15 s.
      test: [CMD-SHELL, "wget -q -O /dev/null http://127.0.0.1:8333/healthz && sleep 15"]
      interval: 5s
      timeout: 30s
      retries: 24

volumes:
  redis:
  seaweedfs:
