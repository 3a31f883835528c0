# The image of the server and the workers. From the root of the repository:
#   docker build -f deploy/Dockerfile -t nisaba .
ARG NODE_IMAGE=node:22-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json npm-shrinkwrap.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${NODE_IMAGE}
# A repository that is reached over SSH is fetched by the worker itself.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates git openssh-client tini \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /var/lib/nisaba \
  && ln -s /app/bin/nisaba.js /usr/local/bin/nisaba
COPY --from=build /app /app
ENV NISABA_HOME=/var/lib/nisaba
USER node
ENTRYPOINT ["tini", "--", "node", "/app/bin/nisaba.js"]
CMD ["serve", "--no-worker", "--host", "0.0.0.0"]
