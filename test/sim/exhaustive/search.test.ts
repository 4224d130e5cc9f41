import { describe, expect, test } from "vitest";
import { Copier } from "../../../sim/exhaustive/copier.ts";
import { search } from "../../../sim/exhaustive/search.ts";
import { smallFleetsOf } from "../../../sim/exhaustive/small-fleets.ts";
import { version1, versionOf } from "../../../sim/exhaustive/version.ts";
import { whyNoRelease } from "../../support/release.ts";
import { releaseSoftware } from "../../support/release-software.ts";

const planNamed = (version, name) =>
  smallFleetsOf(version)
    .find((fleet) => fleet.name === name)
    .plan();

/** The counterexample for a pair whose boards boot through `faulty`. */
function withBoot(version, depth, faulty) {
  const plan = planNamed(version, "a pair");
  const sound = versionOf(plan);
  const firmware = { ...sound.firmware, boot: (...values) => faulty(sound.firmware.boot, ...values) };
  return search(plan, { depth, faults: 1, restDepth: depth }, { ...sound, firmware }).counterexample;
}

describe.each([1, 2])("version %d", (version) => {
  test.each(smallFleetsOf(version))("$name keeps its promises through any two moves", ({ name, plan }) => {
    const found = search(plan(), { depth: 2, faults: 1, restDepth: name === "a pair" ? 1 : 0 });
    expect(found.counterexample).toBeUndefined();
    expect(found.fleetStates).toBeGreaterThan(20 * found.plainStates);
  });

  test("a board that tells before it stores is found out, at the write", () => {
    const waiting = [];
    const thenStore = (act) =>
      function (...values) {
        act.apply(this, values);
        for (const store of waiting.splice(0)) store();
      };
    const moves = withBoot(version, 1, (sound, index, hardware, ...rest) => {
      const store = (...write) => waiting.push(() => hardware.store(...write));
      const program = sound(index, { ...hardware, store }, ...rest);
      return Object.assign(program, { tick: thenStore(program.tick), receive: thenStore(program.receive) });
    });
    expect([moves[0], moves[2]]).toEqual([
      expect.stringContaining("above the total (36)"),
      expect.stringContaining("a loses power before it writes slot"),
    ]);
  });

  test("a device that is never told less is found out in the plain run", () => {
    const halfUnits = planNamed(version, "a pair").totalUnits / 2;
    const moves = withBoot(version, 0, (sound, index, hardware, ...rest) => {
      const setSetpoint = (units) => hardware.setSetpoint(Math.max(units, halfUnits));
      return sound(index, { ...hardware, setSetpoint }, ...rest);
    });
    expect(moves[0]).toContain("above the total");
  });
});

test("the search finds the release's shortest way over the total", async (context) => {
  context.skip(whyNoRelease() !== undefined, whyNoRelease());
  const plan = planNamed(1, "a pair");
  const found = search(plan, { depth: 3, faults: 1, restDepth: 0 }, version1(plan, await releaseSoftware()));
  expect(found.counterexample).toEqual([
    expect.stringContaining("above the total (36)"),
    expect.stringMatching(/^after \d+ moves of the plain run$/),
    "a has a bit of its record flipped",
    "a boots",
  ]);
});

test("a board that stays at its min after a reboot is found stuck", () => {
  const moves = withBoot(2, 1, (sound, index, hardware, slots, ...rest) => {
    const setSetpoint = (units) => hardware.setSetpoint(slots[0] ? 0 : units);
    return sound(index, { ...hardware, setSetpoint }, slots, ...rest);
  });
  expect(moves[0]).toContain("does not recover");
});

test("a copy keeps what is shared, and a fingerprint tells apart what JSON would not", () => {
  const settings = { list: [1] };
  const boot = (link = { ms: Infinity }) => ({
    settings,
    links: [link],
    peers: [link],
    row: Float64Array.of(1),
  });
  const copier = new Copier(boot(), boot());
  const original = boot();
  const copy = copier.copy(original);
  expect(copier.fingerprint(copy)).toBe(copier.fingerprint(original));
  copy.links[0].ms = -Infinity;
  copy.row[0] = 2;
  expect([copy.settings === settings, copy.peers[0].ms, original]).toEqual([true, -Infinity, boot()]);
  expect(copier.fingerprint(boot({ ms: -Infinity }))).not.toBe(copier.fingerprint(original));
});
