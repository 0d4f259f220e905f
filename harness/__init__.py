"""Real servers and whole sites on loopback, for the tests and the benchmarks. It stops only what it started."""
