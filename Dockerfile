# One image for every process. docker-compose.yml gives each its command.
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
RUN python -m venv /opt/wardroster
COPY . .
RUN /opt/wardroster/bin/pip install --no-cache-dir --constraint requirements.txt .

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-cjk fonts-noto-core \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/wardroster /opt/wardroster
ENV PATH=/opt/wardroster/bin:$PATH
ENV PYTHONUNBUFFERED=1
ENV NUMBA_CACHE_DIR=/var/cache/wardroster
ENV WARDROSTER_PRODUCTION=1
ENV WARDROSTER_BIND=0.0.0.0:8000
RUN useradd --uid 10001 --create-home wardroster && install -d -o wardroster -m 700 /var/cache/wardroster /backups
USER 10001
WORKDIR /home/wardroster
RUN python -m scheduler.solver.lines.warming
EXPOSE 8000
CMD ["gunicorn", "--config", "python:roster.serving.gunicorn"]
