# Zhushu with all its services. docs/deployment.md says how to set its four secrets and start it.
name: zhushu

x-zhushu: &zhushu
  image: zhushu
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  environment:
    ZHUSHU_SECRET_KEY: ${ZHUSHU_SECRET_KEY:?set it in docker/.env}
    ZHUSHU_DATABASE_URL: postgresql://zhushu:${POSTGRES_PASSWORD:?set it in docker/.env}@postgresql:5432/zhushu
    ZHUSHU_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in docker/.env}@redis:6379/0
    ZHUSHU_SEARCH_URL: http://elastic:${ELASTIC_PASSWORD:?set it in docker/.env}@elasticsearch:9200
    ZHUSHU_ALLOWED_HOSTS: ${ZHUSHU_ALLOWED_HOSTS:-}
    ZHUSHU_SITE_URL: ${ZHUSHU_SITE_URL:-}
    ZHUSHU_HTTPS: ${ZHUSHU_HTTPS:-0}
    ZHUSHU_PRIVATE: ${ZHUSHU_PRIVATE:-0}
  volumes:
    - zhushu:/data
  # Only the database must be up first: jobs wait for the broker and the search server by themselves.
  depends_on:
    postgresql: {condition: service_healthy}
    redis: {condition: service_started}
    elasticsearch: {condition: service_started}

services:
  web:
    <<: *zhushu
    command: [zhushu, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${WEB_ADDRESS:-127.0.0.1}:${WEB_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 30s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *zhushu
    command: [zhushu, worker]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD-SHELL, "celery -A zhushu.platform.celery inspect ping --timeout 5 | grep -q \"@$$(hostname): OK\""]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgresql:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: zhushu
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes:
      - postgresql:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, zhushu]
      interval: 10s
      timeout: 5s
      start_period: 30s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --requirepass, "${REDIS_PASSWORD:?set it in docker/.env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in docker/.env}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 10s
      timeout: 5s

  elasticsearch:
    image: elasticsearch:8.19.4
    restart: unless-stopped
    environment:
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:?set it in docker/.env}
      ES_JAVA_OPTS: -Xms1g -Xmx1g
      discovery.type: single-node
      xpack.security.enabled: "true"
      xpack.security.http.ssl.enabled: "false"
    volumes:
      - elasticsearch:/usr/share/elasticsearch/data
    healthcheck:
      test: [CMD-SHELL, "curl -fsS -u \"elastic:$$ELASTIC_PASSWORD\" 'http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s'"]
      interval: 15s
      timeout: 10s
      start_period: 120s

volumes:
  zhushu:
  postgresql:
  redis:
  elasticsearch:
