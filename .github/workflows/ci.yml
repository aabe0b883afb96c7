name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - uses: actions/checkout@v4
        # TwoReleasesIT builds an earlier release from the history.
        with: {fetch-depth: 0}
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: "${{ matrix.java }}", cache: maven}
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends promtool
      - run: bash .ci/run

  operators:
    name: Custom resources against the operators' released definitions
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends promtool
      - run: |
          gh release download --dir crds --repo strimzi/strimzi-kafka-operator --pattern 'strimzi-crds-*.yaml'
          gh release download --dir crds --repo cloudnative-pg/cloudnative-pg --pattern 'cnpg-*.yaml'
          gh release download --dir crds --repo kedacore/keda --pattern 'keda-*-crds.yaml'
          gh release download --dir crds --repo prometheus-operator/prometheus-operator --pattern 'stripped-down-crds.yaml'
      - run: deploy/checks/run crds/*.yaml

  cluster:
    name: The chart on kind, under load and faults
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 25, cache: maven}
      - uses: azure/setup-helm@v4
        with: {version: v4.2.0}
      - uses: helm/kind-action@v1
        with: {cluster_name: kind}
      - run: ./mvnw -B -Dquick -DskipTests package
      - name: Build the images and load them
        run: |
          for module in agent-service tool-* examples/calculator; do
            docker build -f deploy/images/Dockerfile.jvm -t "toolbus/${module##*/}:0.1.0" "$module/target/quarkus-app"
            kind load docker-image "toolbus/${module##*/}:0.1.0"
          done
          docker build -f deploy/images/Dockerfile.python --build-context sdk=sdk/python --build-arg SCRIPT=people.py \
            -t toolbus/people:0.1.0 examples/people
          kind load docker-image toolbus/people:0.1.0
      - run: deploy/checks/cluster

  native:
    name: End-to-end tests on native executables
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: graalvm/setup-graalvm@v1
        with: {distribution: mandrel, java-version: "25", cache: maven, github-token: "${{ github.token }}"}
      - name: Make the Python environment, for the tests with official clients
        run: sdk/python/check
      - run: e2e/native
      - name: Build their images
        # These executables need the runner's C library, which is newer than the default base's.
        run: |
          for executable in */target/*-runner examples/*/target/*-runner; do
            target=$(dirname "$executable")
            docker build -f deploy/images/Dockerfile.native --build-arg BASE=ubuntu:24.04 \
              -t "toolbus/$(basename "$(dirname "$target")"):0.1.0-native" "$target"
          done
