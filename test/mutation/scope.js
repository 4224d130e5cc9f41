/** What is mutated, and the tests that must notice. Version 2 has the files that both share. */
export const VERSIONS = {
  1: {
    sources: [
      "firmware/v1/ledger/*.ts",
      "protocol/v1/audit.ts",
      "gateway/audit/v1/{auditor,payments,round-sums}.ts",
    ],
    tests: [
      "test/firmware/v1/ledger/rules.test.ts",
      "test/firmware/v1/ledger/terms.test.ts",
      "test/protocol/v1/audit.test.ts",
      "test/gateway/audit/v1/rules.test.ts",
    ],
  },
  2: {
    sources: [
      "firmware/ledger/*.ts",
      "protocol/{audit,fleet-facts}.ts",
      "gateway/audit/{auditor,claims,doubt,draw,fleet-auditor,meter-watch,recent-peak,total-watch,verdict}.ts",
    ],
    tests: [
      "test/firmware/ledger/rules.test.ts",
      "test/protocol/audit.test.ts",
      "test/protocol/fleet-facts.test.ts",
      "test/gateway/audit/auditor.test.ts",
      "test/gateway/audit/draw.test.ts",
      "test/gateway/audit/meter-watch.test.ts",
      "test/gateway/audit/rules.test.ts",
    ],
  },
};

export const VERSION = process.env.VERSION ?? "1";
export const { sources: SOURCES, tests: TEST_FILES } = VERSIONS[VERSION];
