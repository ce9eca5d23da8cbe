# One server with its own Postgres, behind Caddy, which gets and renews the certificate. docs/going-live.md has the steps.
name: alsobought-https

# Docker's default log grows without limit. This one rotates.
x-logging: &logging
  driver: local

services:
  server:
    build:
      context: ../..
      dockerfile: docker/Dockerfile
    init: true
    restart: unless-stopped
    logging: *logging
    stop_grace_period: 30s
    env_file: .env
    environment:
      # Caddy, on the private network that compose makes.
      ALSOBOUGHT_TRUST_PROXY: uniquelocal
    volumes:
      - data:/data

  caddy:
    image: caddy:2
    restart: unless-stopped
    logging: *logging
    environment:
      DOMAIN: ${DOMAIN:?set it in .env}
    ports:
      - 80:80
      - 443:443
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  certificates:
