FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 WORKSNOISE_DATA_DIR=/data
# For names in Chinese, Japanese or Korean in a PDF.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps . \
    && useradd --system --create-home worksnoise \
    && install -d -o worksnoise /data

USER worksnoise
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --start-period=30s CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["gunicorn", "-c", "python:calculator.config.gunicorn"]
