import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openWhole, writeWhole } from "../../../cli/files/write-file.ts";
import { InputError } from "../../../scenario/input-error.ts";
import { scratchFolder } from "../../scenario/support.ts";

function oldFile() {
  const folder = scratchFolder();
  const path = join(folder, "out.csv");
  fs.writeFileSync(path, "old");
  return { folder, path, read: () => fs.readFileSync(path, "utf8") };
}

function runChild(code, stdout = "pipe") {
  const module = JSON.stringify(new URL("../../../cli/files/write-file.ts", import.meta.url).href);
  const script = `import fs from "node:fs"; import { openWhole, writeWhole } from ${module}; ${code}`;
  return spawnSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
    stdio: ["ignore", stdout, "inherit"],
    timeout: 300_000,
    killSignal: "SIGKILL",
    maxBuffer: 1 << 24,
  });
}

test("the old file stands until the commit, and its mode stays", () => {
  const { folder, path, read } = oldFile();
  fs.chmodSync(path, 0o660);
  const file = openWhole(path);
  for (let row = 0; row < 50_000; row++) file.write("é,1\n");
  expect(read()).toBe("old");
  file.commit();
  file.discard();
  expect(read()).toBe("é,1\n".repeat(50_000));
  expect(fs.statSync(path).mode & 0o777).toBe(0o660);
  expect(fs.readdirSync(folder)).toEqual(["out.csv"]);
});

test("a discarded file leaves nothing", () => {
  const { folder, path, read } = oldFile();
  const file = openWhole(path);
  file.write("x".repeat(100_000));
  file.discard();
  expect([read(), fs.readdirSync(folder)]).toEqual(["old", ["out.csv"]]);
});

test("a failed commit leaves nothing", () => {
  const folder = scratchFolder();
  const file = openWhole(join(folder, "out"));
  fs.mkdirSync(join(folder, "out"));
  expect(() => file.commit()).toThrow(InputError);
  expect(fs.readdirSync(folder)).toEqual(["out"]);
});

test.each([
  ["absent/out.csv", "its folder does not exist"],
  ["out.csv/more", "cannot be written"],
  [".", "it is a folder"],
  ["new/", "it is a folder"],
])("%s is refused at open", (name, cause) => {
  const open = () => openWhole(join(oldFile().folder, name));
  expect(open).toThrow(InputError);
  expect(open).toThrow(cause);
});

test.each(["out.csv", "new.csv"])("a link to %s stays a link", (target) => {
  const { folder } = oldFile();
  const link = join(folder, "link");
  fs.symlinkSync(target, link);
  writeWhole(link, "new");
  expect([fs.readlinkSync(link), fs.readFileSync(join(folder, target), "utf8")]).toEqual([target, "new"]);
});

test("Ctrl-C stops a synchronous run, and leaves the old file alone", () => {
  const { folder, path, read } = oldFile();
  const { signal } = runChild(
    `openWhole(${JSON.stringify(path)}).write("x".repeat(1e5)); process.kill(process.pid, "SIGINT"); for (;;);`,
  );
  expect([signal, read(), fs.readdirSync(folder)]).toEqual(["SIGINT", "old", ["out.csv"]]);
});

test("Ctrl-C during a commit waits for the rename", () => {
  const { folder, path, read } = oldFile();
  const { signal } = runChild(
    `fs.fsyncSync = () => process.kill(process.pid, "SIGINT"); writeWhole(${JSON.stringify(path)}, "new");`,
  );
  expect([signal, read(), fs.readdirSync(folder)]).toEqual(["SIGINT", "new", ["out.csv"]]);
});

test("/dev/stdout is written in place, be it a pipe or a file", () => {
  const code = `console.log("a"); writeWhole("/dev/stdout", "b".repeat(1e6));`;
  const expected = `a\n${"b".repeat(1e6)}`;
  expect(String(runChild(code).stdout)).toBe(expected);
  const { path, read } = oldFile();
  const fd = fs.openSync(path, "a");
  runChild(code, fd);
  fs.closeSync(fd);
  expect(read()).toBe(`old${expected}`);
});

test("no name is used again while its deleted file is open, which Windows may refuse", () => {
  const { path, read } = oldFile();
  const open = vi.spyOn(fs, "openSync");
  writeWhole(path, "new");
  const names = open.mock.calls.map(([name]) => name);
  open.mockRestore();
  expect([read(), names.length, new Set(names).size]).toEqual(["new", 2, 2]);
});
