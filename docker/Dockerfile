FROM python:3.12-slim AS build
COPY pyproject.toml README.md LICENSE /source/
COPY zhushu /source/zhushu
RUN python -m venv /opt/zhushu && /opt/zhushu/bin/pip install --no-cache-dir /source

FROM python:3.12-slim
RUN useradd --system --uid 10001 --create-home --home-dir /data zhushu
COPY --from=build /opt/zhushu /opt/zhushu
ENV PATH=/opt/zhushu/bin:$PATH ZHUSHU_HOME=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["zhushu", "serve", "--host", "0.0.0.0", "--port", "8000"]
