import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { setHint } from "../../../cli/live/set-hint.ts";

test.each(["site.csv", "Tom's $HOME; (1).xlsx"])(
  "a shell gives set the file %s, and all that shaped the plan",
  (file) => {
    const flags = { total: "25", events: "a day.csv", scenarioVersion: 2, timeout: 5 };
    const script = `sumkeep() { printf '%s\\n' "$@"; }; ${setHint(file, flags, "mqtt://[::1]:1883")}`;
    expect(execFileSync("sh", ["-c", script], { encoding: "utf8" }).trimEnd().split("\n")).toEqual([
      ...["set", file, "--planned-total", "25", "--events", "a day.csv", "--scenario-version", "2"],
      ...["--broker", "mqtt://[::1]:1883", "--total", "NEW"],
    ]);
  },
);
