import { afterAll } from "vitest";
import { findProgram, freePort, startMosquitto } from "../support/live/mosquitto.ts";
import { testPage } from "../support/page.ts";

const stops = [];
afterAll(() => Promise.all(stops.map((stop) => stop())));

testPage("docs/operating.md", async () => {
  if (!findProgram("mosquitto")) return {};
  const { url } = await startMosquitto({ skip() {}, onTestFinished: (stop) => stops.push(stop) });
  return { BROKER: url, PAGE_PORT: await freePort() };
});
