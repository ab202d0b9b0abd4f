# Copy .env.example to .env and fill it in. docs/deployment.md explains the rest.
name: rfexposure

x-application: &application
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    # What stands here takes the place of .env's value, so each line but the volume's path reads that first.
    DATABASE_URL: ${DATABASE_URL:-postgres://rfexposure@postgres:5432/rfexposure}
    # Apart from the URL, so that it needs no encoding.
    PGPASSWORD: ${PGPASSWORD:-${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}}
    REDIS_URL: ${REDIS_URL:-redis://redis:6379/0}
    RFEXPOSURE_DATA_DIR: /data
    RFEXPOSURE_SECRET_KEY: ${RFEXPOSURE_SECRET_KEY:?Set RFEXPOSURE_SECRET_KEY in .env}
    RFEXPOSURE_BASE_URL: ${RFEXPOSURE_BASE_URL:?Set RFEXPOSURE_BASE_URL in .env}
    EMAIL_URL: ${EMAIL_URL:?Set EMAIL_URL in .env}
  volumes:
    # The documents, and the one signing key that all processes use.
    - data:/data
    - backups:/backups
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *application
    command: [rfexposure, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *application
    # Longer than a proxy keeps an idle connection, so that gunicorn never closes one just as a request arrives on it.
    command: [gunicorn, rfexposure.wsgi, "--bind=0.0.0.0:8000", --workers=2, --threads=4, --keep-alive=130, --no-control-socket]
    ports: ["127.0.0.1:${RFEXPOSURE_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 30s
      timeout: 20s
      start_period: 60s

  worker:
    <<: *application
    command: [celery, --app=rfexposure, worker, --queues=reports, --concurrency=2, --hostname=reports, --without-mingle, --without-gossip]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD, celery, --app=rfexposure, inspect, ping, --destination=celery@reports, --timeout=10]
      interval: 2m
      timeout: 1m
      start_period: 60s

  mailer:
    <<: *application
    command: [celery, --app=rfexposure, worker, --queues=mail, --concurrency=1, --hostname=mail, --without-mingle, --without-gossip]
    healthcheck:
      test: [CMD, celery, --app=rfexposure, inspect, ping, --destination=celery@mail, --timeout=10]
      interval: 2m
      timeout: 1m
      start_period: 60s

  impact:
    <<: *application
    command: [celery, --app=rfexposure, worker, --queues=impact, --concurrency=1, --hostname=impact, --without-mingle, --without-gossip]
    healthcheck:
      test: [CMD, celery, --app=rfexposure, inspect, ping, --destination=celery@impact, --timeout=10]
      interval: 2m
      timeout: 1m
      start_period: 60s

  beat:
    <<: *application
    command: [celery, --app=rfexposure, beat]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: rfexposure
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the server does not open until its first start is complete.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=rfexposure]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes"]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  data:
  backups:
  postgres:
  redis:
