# Two servers behind a proxy, on one Postgres. Put the three secrets in docker/.env, then: docker compose up --build
name: alsobought

# Docker's default log grows without limit. This one rotates.
x-logging: &logging
  driver: local

x-server: &server
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  logging: *logging
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgres://alsobought@postgres/alsobought
    # Apart from the URL, so that any character may be in it.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    ALSOBOUGHT_ADMIN_KEY: ${ALSOBOUGHT_ADMIN_KEY:?set it in docker/.env}
    ALSOBOUGHT_STOREFRONT_KEY: ${ALSOBOUGHT_STOREFRONT_KEY:?set it in docker/.env}
    # The proxy, on the private network that compose makes, and a load balancer with a private address. Add any other.
    ALSOBOUGHT_TRUST_PROXY: uniquelocal
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    logging: *logging
    shm_size: 1gb
    environment:
      POSTGRES_USER: alsobought
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=alsobought]
      interval: 2s
      retries: 60

  server-1: *server
  server-2: *server

  proxy:
    image: nginx:1.28-alpine
    restart: unless-stopped
    logging: *logging
    ports:
      - 127.0.0.1:3000:8080
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      server-1:
        condition: service_healthy
        restart: true
      server-2:
        condition: service_healthy
        restart: true

volumes:
  postgres:
