# See docs/installing.md. The first two stages run on the builder's own architecture, whatever the target.

FROM --platform=$BUILDPLATFORM node:22-bookworm-slim AS admin
WORKDIR /admin
COPY apps/admin/package.json apps/admin/.npmrc ./
RUN npm install --loglevel=error
COPY apps/admin/ ./
RUN npm run --silent build

FROM --platform=$BUILDPLATFORM golang:1.26-bookworm AS build
ENV GOWORK=off CGO_ENABLED=0
WORKDIR /source
COPY go.mod go.sum ./
RUN go mod download
COPY . .
COPY --from=admin /admin/dist/app apps/admin/dist/app
ARG TARGETARCH
ARG VERSION=dev
RUN GOARCH=$TARGETARCH go build -tags=nodynamic -trimpath -o /pilcrow \
    -ldflags="-s -w -X github.com/pilcrow-cms/pilcrow/apps/api.releaseVersion=$VERSION" ./apps/pilcrow

# Alpine brings the root certificates, a shell, and wget for the health check.
FROM alpine:3.22
RUN addgroup -S -g 10001 pilcrow && adduser -S -u 10001 -G pilcrow -h /data pilcrow
COPY --from=build /pilcrow /usr/local/bin/pilcrow
COPY LICENSE /usr/share/licenses/pilcrow/
ENV PILCROW_DATA=/data PILCROW_ADDR=:3000
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=1m CMD wget -q -O /dev/null "http://127.0.0.1:${PILCROW_ADDR##*:}/readyz"
ENTRYPOINT ["pilcrow"]
CMD ["serve"]
