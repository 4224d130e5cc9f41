/** Installs the last commit as a user would, outside the checkout, and uses what arrives. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { root } from "../support/cli.ts";

const folder = mkdtempSync(join(tmpdir(), "sumkeep-install-"));
const clone = join(folder, "clone");
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline"];

/** npm tells its scripts where the checkout is; a user's shell knows nothing of that. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

function attempt(cwd, program, ...args) {
  return spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 500_000, maxBuffer: 2 ** 26 });
}

function run(cwd, ...command) {
  const { status, stdout, stderr } = attempt(cwd, ...command);
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Both fail on a tree that does not match what its packages ask for. Returns the names in the bill. */
function billOfMaterials(cwd) {
  run(cwd, "npm", "ls", "--all");
  return JSON.parse(run(cwd, "npm", "sbom", "--sbom-format", "cyclonedx")).components.map(({ name }) => name);
}

function packed() {
  return join(folder, run(clone, "npm", "pack", "--pack-destination", folder).trim().split("\n").at(-1));
}

beforeAll(() => {
  run(folder, "git", "clone", "--quiet", root, clone);
  run(clone, "npm", "ci", ...QUIET);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe("in a clone", () => {
  test("the README's first command runs", () => {
    const [, line, report] = /^npm ci && npx (.* --report (\S+))$/m.exec(
      readFileSync(join(clone, "README.md"), "utf8"),
    );
    run(clone, "npx", "--no", ...line.split(" "));
    expect(readFileSync(join(clone, report), "utf8")).toContain("stacked under the total");
  });

  test("npm ls and npm sbom pass", () => {
    expect(billOfMaterials(clone)).toEqual(expect.arrayContaining(["mqtt", "serialport", "vitest"]));
  });
});

describe.each([
  ["a tarball", packed],
  ["a git URL", () => `git+${pathToFileURL(clone)}`],
])("installed from %s", (name, sourceOf) => {
  const project = join(folder, name);
  const bin = join(project, "node_modules/.bin/sumkeep");
  const example = (file) => join("node_modules/sumkeep/examples", file);
  const json = (...args) => JSON.parse(run(project, bin, ...args, "--json"));
  const setpointsOf = ({ agents }) => agents.map((agent) => agent.setpoint);

  beforeAll(() => {
    mkdirSync(project);
    const manifest = { name: "site", version: "1.0.0", private: true, type: "module" };
    writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
    run(project, "npm", "install", ...QUIET, sourceOf());
  });

  test("run and up split the chargers' fuse alike", () => {
    const chargers = [example("chargers.csv"), "--total", "50"];
    expect(setpointsOf(json("run", ...chargers))).toEqual(["9", "9", "16", "8", "8"]);
    const live = json("up", ...chargers, "--until-settled", "--timeout", "100");
    expect(setpointsOf(live)).toEqual(["9", "9", "16", "8", "8"]);
  });

  test("each scenario among the examples runs", () => {
    const files = readdirSync(join(project, example(""))).filter((file) => /\.(json|yaml)$/.test(file));
    expect(files).toEqual(expect.arrayContaining(["chargers.yaml", "cpu.json", "dispatch.json"]));
    for (const file of files) {
      expect([file, json("run", example(file)).failures]).toEqual([file, []]);
    }
  });

  test("build bundles the firmware with the example's own code", () => {
    const flags = ["--code", example("charger-board.ts"), "--broker", "127.0.0.1", "--out", "boards"];
    const { agents } = json("build", example("chargers.yaml"), ...flags);
    expect(agents).toHaveLength(5);
    for (const { file } of agents) expect(readFileSync(join(project, file), "utf8")).toContain("analogWrite");
  });

  test("sweep and torture find their workers, and paper its examples", () => {
    const sweep = json("sweep", example("cpu.json"), "--bits", "8..9", "--seeds", "2", "--workers", "2");
    expect(sweep.rows.map(({ runs }) => runs)).toEqual([2, 2]);
    // The least that is spread over workers.
    expect(json("torture", "--runs", "51", "--seed", "1")).toMatchObject({ runs: 51, failures: [] });
    run(project, bin, "paper", "--out", "plots");
    expect(readdirSync(join(project, "plots"))).toContain("uniform.svg");
  });

  test("npm ls and npm sbom pass, and each bundled package is named with its license", () => {
    const dist = join(project, "node_modules/sumkeep/dist");
    const notices = readFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), "utf8");
    // The bundler heads each file's code with its path.
    const code = readdirSync(dist, { recursive: true })
      .filter((path) => path.endsWith(".js"))
      .map((path) => readFileSync(join(dist, path), "utf8"))
      .join("\n");
    const bundled = [...new Set(code.match(/(?<=^\/\/ node_modules\/)[^/]+/gm))];
    expect(bundled).toContain("zod");
    expect(billOfMaterials(project)).toEqual(expect.arrayContaining(["sumkeep", "mqtt", ...bundled]));
    for (const name of bundled) {
      const own = join(project, "node_modules", name);
      const license = readdirSync(own).find((file) => /^licen/i.test(file));
      expect(notices).toContain(readFileSync(join(own, license), "utf8").trim());
    }
  });

  test("init names the installed schema", () => {
    const { file, schema } = json("init");
    expect(schema).toBe("node_modules/sumkeep/schema/scenario.schema.json");
    expect(readFileSync(join(project, schema), "utf8")).toBe(
      readFileSync(join(clone, "schema/scenario.schema.json"), "utf8"),
    );
    expect(json("run", file).status).toBe("settled");
  });

  test("the library has types that need no other package, and hides the rest", () => {
    const program = `
      import { type Device, load, plan, type Result, simulate } from "sumkeep";
      const result: Result = simulate(plan(await load("${example("chargers.csv")}", { total: 50 })));
      console.log(result.setpointSum);
      // @ts-expect-error Only load makes a scenario.
      export const forge = () => plan({ ids: [], warnings: [] });
      const several = (file: string) => load<import("sumkeep").ResourcesScenario>(file);
      export const cores = async (file: string): Promise<string> => simulate(plan(await several(file))).agents[0].setpoint[0];
      export const bits = (scenario: Awaited<ReturnType<typeof load>>): number => plan(scenario).bits;
      export const idle = (device: Device): boolean => device.setMax(device.min());`;
    writeFileSync(join(project, "use.ts"), program);
    const compilerOptions = { strict: true, module: "NodeNext", target: "ES2022", types: [] };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.ts"] }));
    run(project, process.execPath, join(root, "node_modules/typescript/bin/tsc"));
    expect(run(project, process.execPath, "use.js")).toBe("50\n");
    const inside = attempt(project, process.execPath, "-e", 'import("sumkeep/dist/cli/main.js")');
    expect(inside.stderr).toContain("ERR_PACKAGE_PATH_NOT_EXPORTED");
  });

  test("no Bluetooth or WebRTC add-on has come, and nothing was compiled", () => {
    const paths = readdirSync(join(project, "node_modules"), { recursive: true });
    const names = paths
      .filter((path) => /(^|node_modules\/)(@[^/]+\/)?[^/]+\/package\.json$/.test(path))
      .map((path) => JSON.parse(readFileSync(join(project, "node_modules", path), "utf8")).name);
    expect(names).toContain("serialport");
    expect(names.filter((name) => /noble|bluetooth|node-ble|^usb$|peerjs|wrtc/.test(name))).toEqual([]);
    expect(paths.filter((path) => basename(path) === "config.gypi")).toEqual([]);
  });

  test("flash reaches the serial driver", () => {
    const flags = ["--agent", "s1", "--broker", "127.0.0.1", "--port", join(project, "tty")];
    // Only the native add-on, once loaded, can have asked the system for the port.
    expect(attempt(project, bin, "flash", example("cpu.json"), ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot open it (No such file"),
    });
  });
});
