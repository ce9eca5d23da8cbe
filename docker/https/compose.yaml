# One server with its own Postgres, behind Caddy, which gets and renews the certificate. `./start DOMAIN` starts it.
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
      ALSOBOUGHT_PUBLIC_URL: https://${DOMAIN:?set it in .env}
      ALSOBOUGHT_BACKUP_DIR: /backups
    volumes:
      - data:/data
      - ./backups:/backups
    depends_on:
      backup-folder:
        condition: service_completed_successfully

  # Docker makes a missing folder for root, and the server runs as the user 1000.
  backup-folder:
    image: caddy:2
    entrypoint: [sh, -c, 'chown 1000:1000 /backups && chmod 700 /backups']
    network_mode: none
    volumes:
      - ./backups:/backups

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
