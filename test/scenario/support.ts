import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { InputError } from "../../scenario/input-error.ts";
import { loadScenario } from "../../scenario/load.ts";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Saves `content` under `name` and loads it. Places and messages come back without the folder. */
export async function load(name, content, overrides = {}) {
  const folder = scratchFolder();
  const short = (text) => text.replaceAll(join(folder, name), name);
  writeFileSync(join(folder, name), content);
  try {
    const { scenario, locate, warnings } = await loadScenario(join(folder, name), overrides);
    return { scenario, locate: (path) => short(locate(path)), warnings: warnings.map(short) };
  } catch (error) {
    error.message = short(error.message);
    throw error;
  }
}

/** The message of the InputError that `loading` must end in. */
export async function refusal(loading) {
  const outcome = await loading.catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message;
}

export function quadratic(a, b = 0, c = 0) {
  return { type: "quadratic", a, b, c };
}
