# See docs/deploying.md. Copy .env.example to .env first.
name: wardroster

x-process: &process
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    WARDROSTER_URL: ${WARDROSTER_URL:?set it in .env}
    WARDROSTER_SECRET_KEY: ${WARDROSTER_SECRET_KEY:?set it in .env}
    DATABASE_URL: postgres://wardroster:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/wardroster
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    WARDROSTER_MAIL_FROM: ${WARDROSTER_MAIL_FROM:-}
    WARDROSTER_TEXT_URL: ${WARDROSTER_TEXT_URL:-}
    WARDROSTER_HOSTS: ${WARDROSTER_HOSTS:-}
    WARDROSTER_PROXIES: ${WARDROSTER_PROXIES:-}
    WARDROSTER_SESSION_HOURS: ${WARDROSTER_SESSION_HOURS:-}
    WARDROSTER_REMEMBER_DAYS: ${WARDROSTER_REMEMBER_DAYS:-}
    WARDROSTER_SOLVER_CORES: ${WARDROSTER_SOLVER_CORES:-}
    WARDROSTER_SOLVER_MEMORY_MB: ${WARDROSTER_SOLVER_MEMORY_MB:-}
    WARDROSTER_WEB_PROCESSES: ${WARDROSTER_WEB_PROCESSES:-}
    WARDROSTER_LOG_LEVEL: ${WARDROSTER_LOG_LEVEL:-}
    WARDROSTER_PASSWORDS: ${WARDROSTER_PASSWORDS:-}
    WARDROSTER_OIDC_ISSUER: ${WARDROSTER_OIDC_ISSUER:-}
    WARDROSTER_OIDC_CLIENT_ID: ${WARDROSTER_OIDC_CLIENT_ID:-}
    WARDROSTER_OIDC_CLIENT_SECRET: ${WARDROSTER_OIDC_CLIENT_SECRET:-}
    WARDROSTER_OIDC_NAME: ${WARDROSTER_OIDC_NAME:-}
    WARDROSTER_OIDC_STAFF_CLAIM: ${WARDROSTER_OIDC_STAFF_CLAIM:-}
    WARDROSTER_OIDC_GROUPS_CLAIM: ${WARDROSTER_OIDC_GROUPS_CLAIM:-}
    WARDROSTER_OIDC_ADMIN_GROUP: ${WARDROSTER_OIDC_ADMIN_GROUP:-}
    WARDROSTER_OIDC_COORDINATOR_GROUP: ${WARDROSTER_OIDC_COORDINATOR_GROUP:-}
    WARDROSTER_OIDC_DIRECTOR_GROUP: ${WARDROSTER_OIDC_DIRECTOR_GROUP:-}
    WARDROSTER_WEBHOOK_HOSTS: ${WARDROSTER_WEBHOOK_HOSTS:-}
    WARDROSTER_METRICS_TOKEN: ${WARDROSTER_METRICS_TOKEN:-}
    WARDROSTER_POOLED: ${WARDROSTER_POOLED:-}
    WARDROSTER_BACKUP_FOLDER: ${WARDROSTER_BACKUP_FOLDER:-}
    WARDROSTER_BACKUPS_KEPT: ${WARDROSTER_BACKUPS_KEPT:-}
    WARDROSTER_LOG_FORMAT: ${WARDROSTER_LOG_FORMAT:-}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-health: &health
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 40s

services:
  migrate:
    <<: *process
    command: [wardroster, migrate, --no-input]
    restart: "no"
    volumes: ["backups:/backups"]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *process
    command: [gunicorn, --config, "python:roster.serving.gunicorn"]
    ports: ["${WEB_ADDRESS:-127.0.0.1:8000}:8000"]
    stop_grace_period: 35s
    healthcheck: {<<: *health, test: [CMD, wardroster, health, web]}

  solves:
    <<: *process
    command: [wardroster, work, solves]
    deploy:
      replicas: ${SOLVE_WORKERS:-2}
    cpu_shares: 64  # pages come first
    mem_limit: ${WORKER_MEMORY:-5g}
    healthcheck: {<<: *health, test: [CMD, wardroster, health, solves]}

  quick:
    <<: *process
    command: [wardroster, work, quick]
    deploy:
      replicas: ${QUICK_WORKERS:-1}
    cpu_shares: 512
    mem_limit: ${WORKER_MEMORY:-5g}
    healthcheck: {<<: *health, test: [CMD, wardroster, health, quick]}

  tick:
    <<: *process
    command: [wardroster, tick]
    volumes: ["backups:/backups"]
    healthcheck: {<<: *health, test: [CMD, wardroster, health, tick]}

  postgres:
    image: postgres:15
    user: postgres
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: wardroster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck: {<<: *health, interval: 5s, test: [CMD, pg_isready, --host, 127.0.0.1, --username, wardroster]}

  # It only wakes workers, so it keeps nothing on disk.
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck: {<<: *health, interval: 5s, test: [CMD-SHELL, redis-cli ping | grep -q PONG]}

volumes:
  database:
  backups:
