packages:
  - packages/*
  - integration-tests
  - api
  - benchmarks
  - examples/*

# The root names its drivers as optional peers; the packages below pick the versions under test.
autoInstallPeers: false

onlyBuiltDependencies:
  - "@swc/core"
  - better-sqlite3
  - esbuild

# Code in dist/ resolves the optional peers from the root.
publicHoistPattern:
  - better-sqlite3
  - pg

peerDependencyRules:
  allowedVersions:
    # It only joins declarations here, for which it does not load TypeScript. Its later versions need Node 22.
    rolldown-plugin-dts>typescript: "7"
