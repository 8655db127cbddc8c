FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/weirlog
WORKDIR /source
COPY requirements.txt .
RUN /opt/weirlog/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/weirlog/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
# Charts in reports are drawn on the server, and need a font.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-liberation \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 weirlog \
    && install -d -o weirlog -g weirlog -m 700 /data
COPY --from=build /opt/weirlog /opt/weirlog
ENV PATH=/opt/weirlog/bin:$PATH \
    WEIRLOG_HOME=/data \
    DJANGO_SETTINGS_MODULE=weirlog.settings \
    PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1
USER weirlog
WORKDIR /data
EXPOSE 8000
CMD ["weirlog", "serve", "--host", "0.0.0.0"]
