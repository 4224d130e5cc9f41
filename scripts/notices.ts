/** The license of each package that has code in the bundle. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder: string, dependencies: Record<string, string>): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  if (dependencies[name] !== version) {
    throw new Error(
      `${name} ${version} is bundled. List it in package.json's dependencies at just that version.`,
    );
  }
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no license file, so it cannot be bundled.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`==== ${name} ${version} ====`, ...texts].join("\n\n");
}

/** `inputs` are the bundle's source files, relative to `root`. */
export function noticesOf(root: string, inputs: string[], dependencies: Record<string, string>): string {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => noticeOf(join(root, folder), dependencies));
  return `${["The files in this folder hold code of these packages.", ...notices].join("\n\n")}\n`;
}
