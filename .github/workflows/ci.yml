name: CI
on: [push, pull_request]

permissions:
  contents: read

jobs:
  task:
    strategy:
      fail-fast: false
      matrix:
        task: [test, cross, web]
    runs-on: ubuntu-24.04
    # The list of driver bugs is that of Debian 12's Mesa, and the API listing is that of this toolchain's rustdoc.
    container: rust:1.95-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - if: matrix.task == 'test'
        run: rustup toolchain install 1.89 --profile minimal
      - run: cargo xtask ${{ matrix.task }}
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: image-report-${{ matrix.task }}
          path: target/gl-safe-report

  dependencies:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: EmbarkStudios/cargo-deny-action@v2
