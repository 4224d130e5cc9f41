import { mkdirSync } from "node:fs";
import { InputError } from "../../scenario/input-error.ts";

export function orRefuse(path: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw new InputError(
      `--out: cannot write ${path} (${(error as NodeJS.ErrnoException).code}). Name a folder that can be written.`,
    );
  }
}

export function makeOutFolder(path: string): void {
  orRefuse(path, () => mkdirSync(path, { recursive: true }));
}
