# The image for the termination competition: docker build -t locterm .
FROM golang:1.26 AS build
ENV CGO_ENABLED=0 GOTOOLCHAIN=auto
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN go build -trimpath -o /locterm ./cmd/locterm

FROM debian:stable-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends cadical minisat \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /locterm /src/competition/solver /usr/local/bin/
# The competition runs solver as any user and from any directory. It writes no file.
RUN chmod 755 /usr/local/bin/locterm /usr/local/bin/solver
USER nobody
CMD ["solver", "--name"]
