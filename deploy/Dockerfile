# Build from the repository's root: docker build -f deploy/Dockerfile .
FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/escrutinio \
    && /opt/escrutinio/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/escrutinio /opt/escrutinio
ENV PATH=/opt/escrutinio/bin:$PATH \
    ESCRUTINIO_DATA_DIR=/var/lib/escrutinio \
    PYTHONUNBUFFERED=1
RUN useradd --system --home-dir /var/lib/escrutinio escrutinio \
    && install -d -o escrutinio -m 700 /var/lib/escrutinio
USER escrutinio
WORKDIR /var/lib/escrutinio
VOLUME /var/lib/escrutinio
EXPOSE 8000
CMD ["escrutinio", "serve", "--host=0.0.0.0"]
