import { FleetAuditor } from "../../../gateway/audit/fleet-auditor.ts";
import { fieldsOf, plan } from "../../protocol/reports.ts";

/** Its payload is the total. */
export const METER = {
  readings: [{ keys: [], factor: 1, places: 0 }],
  ...{ partsPerUnit: 1, offsetParts: 0, mostUnits: 900, fallbackUnits: 45, timeoutMs: 10_000 },
};

const SETUP = {
  version: 2,
  plan,
  staleMs: 50_000,
  lateMs: 1000,
  reactMs: 2000,
  followMs: [0, 0, 0],
  releasable: [],
};

export const reading = (atMs, payload, more) => ({
  type: "reading",
  atMs,
  place: 0,
  payload: `${payload}`,
  ...more,
});

/**
 * An auditor that has heard these observations and reports, and has checked the setpoints after each. A report comes
 * at its `atMs`, or at 0, and is numbered by its place in the list, or by its `nth`.
 */
export function hearing(heard, setup = {}) {
  const auditor = new FleetAuditor({ ...SETUP, ...setup }, 0);
  for (const [place, one] of heard.entries()) {
    if (!one) continue;
    const { atMs = 0, index: board, nth: number = place, retained } = one;
    auditor.observe(
      one.type
        ? { atMs, ...one }
        : { type: "report", atMs, board, fields: fieldsOf({ ...one, number }), retained },
    );
    auditor.checkSetpoints(atMs);
  }
  return auditor;
}

export const at = (atMs, reports) => reports.map((one) => one && { ...one, atMs });
export const breachesOf = (heard, setup) =>
  [...hearing(heard, setup).breaches.values()].map(({ text }) => text);
