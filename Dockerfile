ARG NODE_VERSION=26

# The full image has the compiler that SQLite's driver needs where no prebuilt binary can be had.
FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/sysop && install -d -o node -g node -m 700 /data
USER node
ENV NODE_ENV=production SYSOP_DATA=/data SYSOP_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/api/v1/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["sysop"]
CMD ["serve"]
