# Laid over compose.yaml, so that the tests' own server processes can reach the stores.
services:
  eventstore:
    ports: ["127.0.0.1::2113"]
  mongo:
    ports: ["127.0.0.1::27017"]
