# Copy .env.example to .env, fill it in, and run: docker compose up --build

x-portal: &portal
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    DATABASE_URL: ${DATABASE_URL:-postgresql://loadledger:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/loadledger}
    REDIS_URL: ${REDIS_URL:-redis://redis:6379/0}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
    # Each of these is passed on if it is set, and otherwise has the portal's own default.
    SITE_URL:
    ALLOWED_HOSTS:
    PROXIES:
    EMAIL_URL:
    DEFAULT_FROM_EMAIL:
    TIME_ZONE:
    LOG_LEVEL:
    SIGN_IN_HOURS:
    SECOND_FACTOR_FOR_STAFF:
    API_REQUESTS_A_MINUTE:
    JOBS_PER_ORGANISATION:
    OIDC_ISSUER:
    OIDC_CLIENT_ID:
    OIDC_CLIENT_SECRET:
    OIDC_NAME:
    S3_BUCKET:
    S3_ENDPOINT_URL:
    S3_REGION:
    S3_ACCESS_KEY_ID:
    S3_SECRET_ACCESS_KEY:
  volumes:
    - files:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  migrate:
    <<: *portal
    # Unsafe settings, or a file store that can't be written, stop everything here.
    command:
      - sh
      - -ec
      - |
        django-admin check --deploy --fail-level=WARNING
        django-admin check_file_store
        django-admin migrate --no-input --skip-checks
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *portal
    ports:
      - ${PUBLISH:-127.0.0.1:8000}:8000
    stop_grace_period: 20s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/healthz")
      interval: 30s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *portal
    command:
      - celery
      - --app=portal.celery
      - --quiet
      - worker
      - --concurrency=${WORKER_CONCURRENCY:-2}
      - --without-gossip
      - --without-mingle
    deploy:
      replicas: ${WORKERS:-1}
    stop_grace_period: 60s
    healthcheck:
      test: [CMD-SHELL, "celery --app=portal.celery inspect ping --timeout=10 --destination=celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 60s

  scheduler:
    <<: *portal
    command: [celery, --app=portal.celery, --quiet, beat, "--scheduler=celery.beat:Scheduler"]
    healthcheck:
      test: [CMD, django-admin, check_scheduler]
      interval: 60s
      timeout: 30s
      start_period: 120s

  postgres:
    image: postgres:18
    # Its log would otherwise quote each failed statement and row, account numbers and all.
    # The rest suit a solid-state disk, and queries that take milliseconds.
    command: >-
      postgres -c log_min_error_statement=panic -c log_error_verbosity=terse
      -c shared_buffers=512MB -c random_page_cost=1.1 -c work_mem=16MB -c jit=off
    shm_size: 256mb
    stop_grace_period: 60s
    restart: unless-stopped
    environment:
      POSTGRES_USER: loadledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the image's first start runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=loadledger]
      interval: 5s
      retries: 20

  redis:
    image: redis:8
    restart: unless-stopped
    # It needs no volume: jobs live in PostgreSQL, and lost ones are sent again.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

volumes:
  files:
  postgres:
