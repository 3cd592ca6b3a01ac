# Settings come from the environment or a .env file. See docs/deployment.md.
services:
  app:
    build: .
    restart: unless-stopped
    ports:
      - "127.0.0.1:8000:8000"
    environment:
      DATABASE_URL: postgres://worksnoise@db/worksnoise
      PGPASSWORD: ${POSTGRES_PASSWORD:-worksnoise}
      WORKSNOISE_SECRET_KEY: ${WORKSNOISE_SECRET_KEY:-}
      WORKSNOISE_HOSTS: ${WORKSNOISE_HOSTS:-}
      WORKSNOISE_HTTPS: ${WORKSNOISE_HTTPS:-0}
      WORKSNOISE_SMTP_URL: ${WORKSNOISE_SMTP_URL:-}
      WORKSNOISE_TILE_URL: ${WORKSNOISE_TILE_URL:-}
      WORKSNOISE_TILE_ATTRIBUTION: ${WORKSNOISE_TILE_ATTRIBUTION:-}
      WORKSNOISE_MAIL_FROM: ${WORKSNOISE_MAIL_FROM:-}
      WORKSNOISE_PROXIES: ${WORKSNOISE_PROXIES:-}
      WORKSNOISE_TIME_ZONE: ${WORKSNOISE_TIME_ZONE:-}
      WORKSNOISE_SHEETS_PER_HOUR: ${WORKSNOISE_SHEETS_PER_HOUR:-}
      WORKSNOISE_LARGE_JOB_WORKERS: ${WORKSNOISE_LARGE_JOB_WORKERS:-}
      WORKSNOISE_LARGE_JOB_SECONDS: ${WORKSNOISE_LARGE_JOB_SECONDS:-}
    volumes:
      # Holds only the generated secret key, if none is given.
      - secret:/data
    depends_on:
      db:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      start_period: 30s

  # Publishes no port: only the app can reach it.
  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: worksnoise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-worksnoise}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "worksnoise"]
      interval: 5s
      retries: 20

volumes:
  database:
  secret:
