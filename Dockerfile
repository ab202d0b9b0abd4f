FROM python:3.11-slim AS build
RUN python -m venv /opt/rfexposure
WORKDIR /source
COPY requirements.txt .
RUN /opt/rfexposure/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
# As constraints, the tested versions of the S3 packages, and none of the tools that the file also lists.
RUN /opt/rfexposure/bin/pip install --no-cache-dir --constraint requirements-dev.txt ".[s3]"

FROM python:3.11-slim
# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --user-group --create-home rfexposure \
    && install --directory --owner rfexposure --group rfexposure --mode 700 /data /backups
COPY --from=build /opt/rfexposure /opt/rfexposure
ENV PATH=/opt/rfexposure/bin:$PATH PYTHONUNBUFFERED=1 RFEXPOSURE_DATA_DIR=/data
USER 10001
WORKDIR /home/rfexposure
EXPOSE 8000
CMD ["gunicorn", "rfexposure.wsgi", "--bind=0.0.0.0:8000", "--workers=2", "--threads=4", "--keep-alive=130", "--no-control-socket"]
