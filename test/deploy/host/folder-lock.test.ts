import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { lockFolder } from "../../../deploy/host/folder-lock.ts";
import { scratchFolder } from "../../support/cli.ts";

test.for([process.platform, "darwin"])("on %s, a folder has one owner at a time", async (platform) => {
  if (platform !== process.platform) {
    // A stand-in for open(2) with O_EXLOCK, as macOS's manual describes it.
    let isHeld = false;
    vi.spyOn(fs, "openSync").mockImplementation((_path, flags) => {
      const locks = Number(flags) & 0x20 && Number(flags) & fs.constants.O_NONBLOCK;
      if (locks && isHeld) throw Object.assign(new Error(), { code: "EAGAIN" });
      isHeld = true;
      return -1;
    });
    vi.spyOn(fs, "closeSync").mockImplementation(() => {
      isHeld = false;
    });
    onTestFinished(() => void vi.restoreAllMocks());
  }
  const folder = scratchFolder();
  const unlock = await lockFolder(folder, platform);
  await expect(lockFolder(folder, platform)).rejects.toThrow("another agent is running");
  unlock();
  (await lockFolder(folder, platform))();
});
