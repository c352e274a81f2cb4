# From the repository's root: docker build -f deploy/Dockerfile -t unreel .
FROM node:26-bookworm-slim AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:26-bookworm-slim
WORKDIR /app
COPY --from=build /build/package.json /build/LICENSE ./
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/proto proto
COPY --from=build /build/examples examples
COPY --from=build /build/dist dist
# The native OCR engine is faster than the bundled one. A build that cannot reach Debian keeps the bundled one.
RUN if apt-get update --error-on=any && apt-get install -y --no-install-recommends tesseract-ocr; \
    then echo UNREEL_TESSERACT=/usr/bin/tesseract; else echo '# No native OCR engine was installed.'; fi | tail -n 1 >ocr.env \
    && cat ocr.env && rm -rf /var/lib/apt/lists/*
RUN install -d -o 1000 -g 1000 data
# The image listens on every address, so it will not serve without UNREEL_API_KEYS or UNREEL_ALLOW_OPEN.
ENV NODE_ENV=production UNREEL_HOST=0.0.0.0 UNREEL_WORKER_PORT=8080
USER 1000:1000
VOLUME /app/data
EXPOSE 8080 50051
ENTRYPOINT ["node", "--env-file=/app/ocr.env", "dist/services/cli/main.js"]
CMD ["serve"]
