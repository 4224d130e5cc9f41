/** Runs the file in which a user has written a gradient. Only a scenario's own agents and events can name one. */
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type { BuildFailure } from "esbuild";
import { InputError } from "../../scenario/input-error.ts";

export type CustomGradient = (x: number, parameters: number[]) => unknown;

const gradients = new Map<string, { source: string; gradient: CustomGradient }>();

function compiled(path: string, where: string): string {
  const { buildSync } = createRequire(import.meta.url)("esbuild") as typeof import("esbuild");
  try {
    const options = {
      bundle: true,
      write: false,
      format: "cjs",
      platform: "node",
      logLevel: "silent",
    } as const;
    return buildSync({ ...options, entryPoints: [path], tsconfigRaw: {} }).outputFiles[0].text;
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (!first) throw error;
    const place = first.location ? `${first.location.file}, line ${first.location.line}` : path;
    throw new InputError(`${where}: ${place}: ${first.text}`);
  }
}

/** `path` is absolute; `where` is the place in the scenario that names it. */
export function loadGradient(path: string, where: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${where}: there is no file ${path}.`);
  const source = compiled(path, where);
  if (gradients.get(path)?.source === source) return;
  const module: { exports: { gradient?: unknown } } = { exports: {} };
  try {
    new Function("module", "exports", "require", source)(module, module.exports, createRequire(path));
  } catch (error) {
    throw new InputError(`${where}: ${path} failed as it was loaded: ${String(error)}`);
  }
  const { gradient } = module.exports;
  if (typeof gradient !== "function")
    throw new InputError(`${where}: ${path} must export a function gradient(x, parameters).`);
  gradients.set(path, { source, gradient: gradient as CustomGradient });
}

export function isLoaded(path: string): boolean {
  return gradients.has(path);
}

export function callGradient(path: string, x: number, parameters: number[]): number {
  let value: unknown;
  try {
    value = gradients.get(path)?.gradient(x, parameters);
  } catch (error) {
    throw new InputError(`${path}: gradient(${x}) failed: ${String(error)}`);
  }
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new InputError(
    `${path}: gradient(${x}) is ${String(value)}. It must be a finite number from min to max.`,
  );
}
