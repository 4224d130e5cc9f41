/** The release's agent and operator, in a form that the simulator can run. Benchmarks use it too. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { AGENT } from "../../sim/clocked/v1/firmware.ts";
import type { Software } from "../../sim/clocked/v1/fleet-state.ts";
import { releaseFolder } from "./release.ts";

export async function releaseSoftware(): Promise<Software> {
  const files = ["firmware/agent", "firmware/keeper", "firmware/port/min-requests", "plan/changes"];
  const modules = await Promise.all(
    files.map((file) => import(pathToFileURL(join(releaseFolder(), "dist", `${file}.js`)).href)),
  );
  const exported = Object.assign({}, ...modules);
  const code = Object.fromEntries(Object.keys(AGENT).map((name) => [name, exported[name]])) as typeof AGENT;
  return { agentOf: () => code, nextStep: exported.nextStep };
}
