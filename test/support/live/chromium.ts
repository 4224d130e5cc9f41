import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

function findChromium() {
  if (process.env.CHROMIUM_BIN) return process.env.CHROMIUM_BIN;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) =>
    existsSync(path),
  );
}

/** Playwright's own limits are too short for a very busy machine. The test's timeout ends a hang. */
export async function openPage(context, viewport) {
  const page = await (await openBrowser(context)).newPage({ viewport });
  page.setDefaultTimeout(0);
  return page;
}

/** A headless browser that closes when the test ends; skips the test where there is none. */
export async function openBrowser(context) {
  const executablePath = findChromium();
  context.skip(!executablePath, "Chromium is not on PATH, and CHROMIUM_BIN is not set");
  // Playwright's own flags already turn off background networking, updates and sync.
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  context.onTestFinished(() => browser.close());
  return browser;
}
