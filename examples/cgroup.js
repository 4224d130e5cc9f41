// Holds a Linux cgroup (version 2) to an agent's setpoint, taken as a percentage of one CPU.
//
//     node cgroup.js SCENARIO AGENT BROKER STATE CGROUP
import { constants, writeFileSync } from "node:fs";
import { join } from "node:path";
import { load, plan, startAgent } from "sumkeep";

const PERIOD_US = 100_000;
// The kernel takes no smaller quota, so give each agent a min of 1.
const LEAST_QUOTA_US = 1000;

const [scenario, id, broker, state, cgroup] = process.argv.slice(2);
if (!cgroup) throw new Error("Usage: node cgroup.js SCENARIO AGENT BROKER STATE CGROUP");

await startAgent(plan(await load(scenario)), id, {
  broker,
  state,
  onSetpoint(percent) {
    const quotaUs = Math.max(LEAST_QUOTA_US, Math.floor(Number(percent) * (PERIOD_US / 100)));
    // The file is not created: where it is missing, the cpu controller is off, and that must fail.
    const flag = constants.O_WRONLY | constants.O_TRUNC;
    writeFileSync(join(cgroup, "cpu.max"), `${quotaUs} ${PERIOD_US}\n`, { flag });
  },
});
