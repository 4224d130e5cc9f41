/** What is mutated, and the tests that must notice. `VERSION=1` or `2` picks one version. */
export const VERSIONS = {
  1: {
    sources: [
      "firmware/v1/ledger/*.ts",
      "protocol/v1/audit.ts",
      "gateway/audit/auditor.ts",
      "gateway/audit/v1/{auditor,payments,round-sums}.ts",
    ],
    tests: [
      "test/firmware/v1/ledger/keeper.test.ts",
      "test/firmware/v1/ledger/lost-records.test.ts",
      "test/firmware/v1/ledger/recovery.test.ts",
      "test/protocol/v1/changes.test.ts",
      "test/gateway/audit/v1/audit.test.ts",
    ],
  },
  2: {
    sources: ["firmware/ledger/*.ts", "protocol/audit.ts", "gateway/audit/{claims,doubt}.ts"],
    tests: ["test/firmware/ledger/rules.test.ts", "test/protocol/audit.test.ts"],
  },
};

export const VERSION = process.env.VERSION ?? "1";
export const { sources: SOURCES, tests: TEST_FILES } = VERSIONS[VERSION];

/** Every survivor pays for every test that covers it. */
export const SLOW_TESTS =
  /reboots every [24]500|at any moment|just been confirmed|makes the audit throw|minutes apart|damaged: [01]|come to rest soon.*after a|numbers wrap|only heartbeats/;
