# Reads `.env` beside this file: a copy of escrutinio.env, plus POSTGRES_PASSWORD.
x-site: &site
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  env_file: .env
  environment:
    DATABASE_URL: postgres://escrutinio:${POSTGRES_PASSWORD:?Set it in .env}@postgres/escrutinio
    ESCRUTINIO_DATA_DIR: /var/lib/escrutinio
    REDIS_URL: redis://redis:6379/0
  # Shared, since it holds the secret key.
  volumes: ["site:/var/lib/escrutinio"]
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}
  init: true
  restart: unless-stopped

services:
  web:
    <<: *site
    command: escrutinio serve --host=0.0.0.0 --workers=2
    # On loopback only: the site believes the forwarded headers of whoever reaches this port.
    ports: ["127.0.0.1:8000:8000"]
    stop_grace_period: 15s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen("http://127.0.0.1:8000/healthz")
      start_period: 1m

  worker:
    <<: *site
    command: celery --app=escrutinio --quiet worker --concurrency=3
    stop_grace_period: 1m

  beat:
    <<: *site
    command: celery --app=escrutinio --quiet beat

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: escrutinio
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256mb
    healthcheck:
      test: pg_isready --host=127.0.0.1 --username=escrutinio
      interval: 5s
    restart: unless-stopped

  redis:
    image: redis:7
    # Nothing in it needs to outlive it: the database records every job.
    command: redis-server --save ""
    restart: unless-stopped

volumes:
  database:
  site:
