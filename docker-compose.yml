# An agency server. docs/server.md says how to make the .env file that this needs.
x-logging: &logging
  driver: json-file
  options:
    max-size: 20m
    max-file: "5"

x-weirlog: &weirlog
  build: .
  init: true
  restart: unless-stopped
  logging: *logging
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    WEIRLOG_URL: ${WEIRLOG_URL:?set it in .env, such as https://weirlog.example.org}
    WEIRLOG_SECRET_KEY: ${WEIRLOG_SECRET_KEY:?set it in .env to 50 random characters or more}
    DATABASE_URL: postgres://weirlog@postgres/weirlog
    # Outside the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env to a random password}
    REDIS_URL: redis://redis:6379/0
    # Blank means the default.
    WEIRLOG_BACKUPS: ${WEIRLOG_BACKUPS:-}
    WEIRLOG_HOSTS: ${WEIRLOG_HOSTS:-}
    WEIRLOG_LOG_LEVEL: ${WEIRLOG_LOG_LEVEL:-}
    WEIRLOG_QUEUE: ${WEIRLOG_QUEUE:-}
    WEIRLOG_SILENCE_SECONDS: ${WEIRLOG_SILENCE_SECONDS:-}
  volumes:
    - data:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  # Each web server and worker migrates as it starts, one at a time.
  web:
    <<: *weirlog
    command: [weirlog, serve, --host, 0.0.0.0, --port, "8000", --processes, "2"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=9)"]
      interval: 10s
      timeout: 10s
      start_period: 5m

  worker:
    <<: *weirlog
    command: [weirlog, worker, --processes, "2"]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD, weirlog, worker, --check]
      interval: 1m
      timeout: 30s
      start_period: 5m

  postgres:
    image: postgres:15-bookworm
    command: [postgres, -c, max_connections=200]
    restart: unless-stopped
    logging: *logging
    shm_size: 256m
    environment:
      POSTGRES_USER: weirlog
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env to a random password}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, weirlog]
      interval: 5s
      retries: 20

  # Jobs are rows in PostgreSQL. Redis only wakes the workers, so it has nothing to keep.
  redis:
    image: redis:7-bookworm
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    logging: *logging
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

  caddy:
    image: caddy:2-alpine
    restart: unless-stopped
    logging: *logging
    environment:
      WEIRLOG_URL: ${WEIRLOG_URL:?set it in .env, such as https://weirlog.example.org}
    ports: ["80:80", "443:443", "443:443/udp"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - caddy:/data
    depends_on:
      web:
        condition: service_healthy
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2019/config/"]
      interval: 30s

volumes:
  data:
  postgres:
  caddy:
