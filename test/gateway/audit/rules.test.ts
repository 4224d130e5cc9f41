/** Each rule by which version 2's auditor puts reports together, on reports that are written by hand. */
import { describe, expect, test } from "vitest";
import { FENCED, GONE, STANDBY } from "../../../firmware/ledger/membership.ts";
import { fleet, plan, report, standing, under } from "../../protocol/reports.ts";
import { at, breachesOf, hearing, METER, reading } from "./by-hand.ts";

const all = (fields) => fleet(fields, fields, fields);
const LOWER = under(60);
const IDLE = { setpointUnits: 10 };
const SITE = { plan: { ...plan, isSite: true } };
const SLOW = { followMs: [5000, 0, 0] };
const withAgent = (index, fields) => ({
  plan: { ...plan, agents: plan.agents.with(index, { ...plan.agents[index], ...fields }) },
});

describe("a silent board", () => {
  const silent = (fields) => ({ ...fields, atMs: -60_000 });
  const LEFT = standing(0, STANDBY);

  test.each([
    ["a member", fleet(null), false],
    ["fenced", fleet(null, standing(0, FENCED)), false],
    ["released", fleet(null, standing(0, GONE)), true],
    ["on standby, and knew it", fleet(silent({ ...LEFT, ...IDLE })), true],
    ["on standby, and did not know it", fleet({}, standing(2, STANDBY), silent()), false],
  ])("that is %s is not missed: %s", (_, heard, isGone) => {
    expect(hearing(heard).hearsAll(0)).toBe(isGone);
  });

  test("that was planned for standby is not missed", () => {
    expect(hearing(fleet(null), withAgent(0, { firstStanding: STANDBY })).hearsAll(0)).toBe(true);
  });

  test.each([
    [STANDBY, 1],
    [GONE, 0],
  ])("whose standing is %d leaves %d claims open", (value, count) => {
    const heard = fleet(silent({ ...standing(0, value), ...IDLE }), { link: { creditedParts: 1 } });
    expect(hearing(heard).openClaims()).toHaveLength(count);
  });
});

describe("a fleet", () => {
  const apart = { ...standing(0, GONE), link: { joined: false } };

  test.each([
    ["at rest", fleet(), {}, true],
    ["that uses less than its shares", fleet(IDLE), {}, true],
    ["that is a site, at rest", fleet(), SITE, true],
    ["that is a site, and waits for parts", fleet(IDLE), SITE, false],
    ["with a busy board", fleet({ atRest: false }), {}, false],
    ["without a member", fleet(null, { link: { joined: false } }), {}, false],
    ["that has yet to follow its meter", [reading(0, 60), ...fleet()], { meter: METER }, false],
    ["without a released board", fleet(null, apart, standing(0, GONE)), {}, true],
    [
      "beside a released board under another total",
      fleet({ totalUnits: 60 }, apart, standing(0, GONE)),
      {},
      true,
    ],
    [
      "without a board on standby",
      fleet(null, { link: { joined: false } }),
      withAgent(0, { firstStanding: STANDBY }),
      true,
    ],
  ])("%s", (_, heard, setup, isSettled) => {
    expect(hearing(heard, setup).isSettled(0)).toBe(isSettled);
  });

  test("has each link's totals checked, and the worst error kept", () => {
    const { breaches, worstSumErrorUnits } = hearing([
      ...fleet({ shareUnits: 27, link: { totalUnits: -3 } }),
      report(0, { shareUnits: 27, link: { totalUnits: -3 } }),
    ]);
    expect([...breaches.keys(), worstSumErrorUnits]).toEqual(["link 0 1", 3]);
    expect(hearing(fleet({ shareUnits: 32 })).worstSumErrorUnits).toBe(2);
  });

  test("has no claim proven by the taker's own report", () => {
    const taking = { link: { creditedParts: 1 } };
    expect(breachesOf([report(1), report(0, taking), report(0, taking), report(1, { atMs: 2000 })])).toEqual(
      [],
    );
  });

  test("is told of a board that waits for its record", () => {
    expect(hearing(fleet({ recorded: false, ...IDLE })).troubles(0)).toEqual([
      expect.stringContaining("Without a stored record"),
    ]);
  });
});

describe("the setpoints", () => {
  const RELEASED = standing(0, GONE);

  test.each([
    ["all are live", fleet(), 90],
    ["a member is silent", fleet(null), undefined],
    ["a credit is ahead", fleet({ link: { creditedParts: 1 } }), undefined],
    ["a released board is silent", fleet(null, RELEASED), 60],
    ["a released board does not know", fleet({}, standing(2, GONE)), 60],
    ["a released board knows", fleet({ ...RELEASED, ...IDLE }), 70],
    ["a member has missed its own last fact", fleet({}, standing(0, 0)), 90],
  ])("are added up only if they fit one moment: %s", (_, heard, sumUnits) => {
    expect(hearing(heard).setpointSum(0)).toBe(sumUnits);
  });

  test("of a fleet that is all on standby, and silent, have no sum", () => {
    const agents = plan.agents.map((agent) => ({ ...agent, firstStanding: STANDBY }));
    expect(hearing([], { plan: { ...plan, agents } }).setpointSum(0)).toBeUndefined();
  });

  /** b says that a left it 40 parts, though a had only 20. */
  const heir = (setpointUnits) => ({ ...RELEASED, setpointUnits, maxUnits: 99, link: { creditedParts: 60 } });

  test("may not add up to more than the total, though each is covered", () => {
    expect([60, 61].map((units) => breachesOf(fleet(null, heir(units))))).toEqual([
      [],
      ["The setpoints add up to 91, above the total (90)."],
    ]);
  });

  test("may use what an absent board gives back, and no more", () => {
    const battery = { lowestUnits: -10 };
    expect(
      [70, 71].map((units) => breachesOf(fleet(null, heir(units)), withAgent(0, battery)).length),
    ).toEqual([0, 1]);
    const present = hearing(fleet({ setpointUnits: 31 }), withAgent(0, battery));
    expect(present.breaches.has("setpoints")).toBe(true);
  });

  test("may always be the lowest", () => {
    expect(breachesOf(all({ ...IDLE, limitUnits: 20 }))).toEqual([]);
  });
});

describe("a round's shares", () => {
  const GOT = { shareUnits: 34, link: { totalUnits: 4 } };
  const left = (joined) => ({ ...standing(0, STANDBY), ...IDLE, link: { joined } });

  test.each(
    [
      ["of all", fleet(), [90, 90, 0]],
      ["with a board on standby that still runs rounds", fleet(left(true)), [90, 90, 0]],
      ["with one that has a link left", fleet({}, { ...left(false), ...standing(1, STANDBY) }), [90, 90, 0]],
      ["with one that runs none", fleet(left(false), GOT), [90, 74, 16]],
      ["with a member that runs none", fleet({ link: { joined: false } }), [90, 90, 0]],
      ["under a total below the lowest", all({ totalUnits: 20, shareUnits: 10 }), [20, 30, 0]],
      ["before the first round", all({ round: 0 })],
      ["across rounds", fleet({}, { round: 6 })],
      ["across epochs", fleet({}, { epoch: 2 })],
      ["across totals", fleet({}, LOWER)],
    ].map(([name, heard, units]) => [name, heard, units]),
  )("%s", (_, heard, units) => {
    const { lastSum } = hearing(heard);
    expect(lastSum && [lastSum.totalUnits, lastSum.shareUnits, lastSum.transitUnits]).toEqual(units);
  });

  test("are not added up in a site, or where no board runs rounds", () => {
    const agents = plan.agents.map((agent) => ({ ...agent, firstStanding: STANDBY }));
    const alone = hearing([report(0, { ...IDLE, link: { joined: false } })], { plan: { ...plan, agents } });
    expect([hearing(fleet(), SITE).lastSum, alone.lastSum]).toEqual([undefined, undefined]);
  });
});

describe("an operator's total", () => {
  const newsOf = (heard, nowMs = 0, setup = {}) => {
    const auditor = hearing(heard, setup);
    const cause = auditor.sheddingNews(nowMs)?.match(/in force: (.*?)\./)[1];
    expect(auditor.isInForce(nowMs)).toBe(!cause);
    return cause;
  };

  test.each([
    ["is the plan's", fleet(), undefined],
    ["is no lower", fleet(under(90)), undefined],
    ["all keep to", all(LOWER), undefined],
    ["two have not heard", fleet(LOWER), "b and c may still hold too much"],
    ["all kept to, though one has forgotten it since", [...all(LOWER), report(2)], undefined],
    ["is lower again", [...all(LOWER), report(0, under(45, 60, 2))], "b and c may still hold too much"],
    ["a silent board had stored and followed", fleet({ ...LOWER, atMs: -60_000 }, LOWER, LOWER), undefined],
    [
      "a silent board had not followed",
      fleet({ ...LOWER, limitUnits: 61, atMs: -60_000 }, LOWER, LOWER),
      "a may still hold too much",
    ],
    [
      "a silent board had not heard, but holds nothing",
      fleet({ atMs: -60_000, limitUnits: 60 }, { ...LOWER, link: { creditedParts: 20 } }, LOWER),
      undefined,
    ],
    [
      "a silent board had not followed, but holds nothing",
      fleet({ ...LOWER, atMs: -60_000, limitUnits: 61 }, { ...LOWER, link: { creditedParts: 20 } }, LOWER),
      undefined,
    ],
    [
      "a live board has not heard, though it holds nothing",
      fleet({}, { ...LOWER, link: { creditedParts: 20 } }, LOWER),
      "a may still hold too much",
    ],
  ])("that %s", (_, heard, cause) => {
    expect(newsOf(heard)).toBe(cause);
  });

  test("is not in force while no board is heard", () => {
    expect(hearing(fleet()).isInForce(60_000)).toBe(false);
  });

  test("is in force once the devices have followed", () => {
    const heard = [...at(100, all(LOWER)), report(0, { ...LOWER, atMs: 4000 })];
    expect([5099, 5100].map((nowMs) => newsOf(heard, nowMs, SLOW))).toEqual([
      "devices may still be following",
      undefined,
    ]);
    expect(newsOf(fleet(under(90)), 0, SLOW)).toBeUndefined();
  });

  test.each([
    [60, 3000, "devices may still be following"],
    [87, 3000, "devices may still be following"],
    [90, 3000, undefined],
    [60, 5000, undefined],
    [72, 5000, undefined],
  ])(
    "of %d, %d ms after a drop from 90 to 60, waits for the devices only if they may draw more",
    (units, gapMs, cause) => {
      const atMs = 4000 + gapMs;
      expect(newsOf([...at(4000, all(LOWER)), ...at(atMs, all(under(units, 60, 2)))], atMs, SLOW)).toBe(
        cause,
      );
    },
  );

  test("below the plan's is new to a gateway that starts, whatever came between", () => {
    const newsAt = (nowMs) => newsOf(all(under(60, 60)), nowMs, SLOW);
    expect([newsAt(4999), newsAt(5000)]).toEqual(["devices may still be following", undefined]);
  });

  const forgetting = (timesMs, fields) => [
    ...all(LOWER),
    ...timesMs.map((atMs) => report(2, { atMs, ...fields })),
  ];

  test("convicts a board that has forgotten it, after its time to react and two answers", () => {
    expect(breachesOf(forgetting([0, 2000, 3000]))).toEqual([
      "c: its setpoint (30) is above its part of the total (60). It goes by a total of 90.",
    ]);
    for (const timesMs of [
      [0, 1999, 3000],
      [0, 2000, 2999],
    ])
      expect(breachesOf(forgetting(timesMs))).toEqual([]);
  });

  test.each([
    ["uses no more than its part", { setpointUnits: 20 }],
    ["has only a retained report", { retained: true }],
  ])("does not convict one that %s", (_, fields) => {
    expect(breachesOf(forgetting([0, 2000, 3000], fields))).toEqual([]);
  });

  test("gives a board that has kept to it in between its time again", () => {
    const heard = [...forgetting([0, 2000]), report(2, { ...LOWER, atMs: 2500 }), report(2, { atMs: 3000 })];
    expect(breachesOf(heard)).toEqual([]);
  });

  test("is not held against a released board, nor once all have forgotten it, nor before it was in force", () => {
    const later = [0, 2000, 3000];
    const released = report(1, { ...LOWER, facts: [...standing(2, GONE).facts, ...LOWER.facts] });
    expect(breachesOf([...all(LOWER), released, ...later.map((atMs) => report(2, { atMs }))])).toEqual([]);
    expect(breachesOf([...all(LOWER), ...later.flatMap((atMs) => at(atMs, fleet()))])).toEqual([]);
    expect(breachesOf([report(0, LOWER), ...later.map((atMs) => report(2, { atMs }))])).toEqual([]);
  });

  test("convicts a board that knows it, and goes by more", () => {
    const facts = [...standing(0, 0).facts, ...LOWER.facts];
    expect(breachesOf([0, 2000, 3000].map((atMs) => report(2, { atMs, facts })))).toEqual([
      expect.stringContaining("its part of the total (60)"),
    ]);
  });

  test("is not blamed for a board that goes by it, and uses more than it holds", () => {
    const heard = [0, 2000, 3000].map((atMs) => report(2, { atMs, setpointUnits: 31 }));
    expect(breachesOf(heard)).toEqual([expect.stringContaining("above what it holds")]);
  });

  test("names a board that is overdue", () => {
    const auditor = hearing(forgetting([0]), { newsMs: 500 });
    expect([3499, 3500].map((nowMs) => auditor.troubles(nowMs))).toEqual([
      [],
      ["Not seen to keep to the total: c."],
    ]);
  });
});

describe("a meter", () => {
  const metered = (heard) => hearing(heard, { meter: METER });
  const readings = (untilMs, units) =>
    Array.from({ length: untilMs / 5000 + 1 }, (_, i) => reading(5000 * i, units));

  test("lowers the total, and never raises it", () => {
    expect([60, 120].map((units) => metered([reading(0, units)]).totalUnits(0))).toEqual([60, 90]);
  });

  test.each([
    [[29, 29, 29], [], true],
    [[29, 29], [], true],
    [[29, 29, 30], [], false],
    [[29, 29, 29], [reading(0, 60)], false],
    [[], [], false],
  ])(
    "that boards hear as %j, and the gateway as %j, leaves too little for the mins: %s",
    (limits, heard, isShort) => {
      const auditor = metered([
        ...heard,
        ...limits.map((limitUnits, i) => report(i, { ...IDLE, limitUnits })),
      ]);
      const text = "The mins add up to 30, above the total that the boards go by (29).";
      expect(auditor.shortfall(0)).toEqual(isShort ? expect.stringContaining(text) : undefined);
      expect(auditor.isInForce(0)).toBe(!isShort && limits.length > 0);
    },
  );

  test("names the boards that use more than it leaves, or than the fallback", () => {
    const heard = [reading(0, 60), ...fleet({}, { setpointUnits: 20 }, standing(0, GONE))];
    expect([3000, 13_000].map((nowMs) => metered(heard).troubles(nowMs).at(-1))).toEqual([
      expect.stringContaining("Using more than the meter leaves (60): c."),
      expect.stringContaining("above the fallback (45): b and c."),
    ]);
    expect(metered([reading(0, 90), ...fleet()]).troubles(3000)).toEqual([]);
  });

  test("convicts a board that cannot have missed it, but not while the gateway may have", () => {
    const answers = [15_000, 17_000, 18_000].map((atMs) => report(2, { atMs }));
    expect(breachesOf([...readings(15_000, 60), ...answers], { meter: METER })).toEqual([
      expect.stringContaining("above its part of the most that the meter has lately left (60)"),
    ]);
    const back = { type: "broker", connected: true, atMs: 15_000 };
    expect(breachesOf([...readings(15_000, 60), back, ...answers], { meter: METER })).toEqual([]);
  });

  test("gives a board its time for each drop", () => {
    const heard = [reading(0, 75), ...readings(15_000, 60).slice(1)];
    const following = { limitUnits: 75, setpointUnits: 25 };
    const answers = [
      report(2, { atMs: 17_000 }),
      ...[19_000, 20_000].map((atMs) => report(2, { atMs, ...following })),
    ];
    expect(breachesOf([...heard, ...answers], { meter: METER })).toEqual([]);
  });

  test.each([
    [[reading(0, 29)], 3000, "what the meter leaves (29)"],
    [[reading(0, 29)], 2999, undefined],
    [[reading(0, 30)], 3000, undefined],
    [[reading(0, 29), { type: "broker", connected: false }], 3000, undefined],
  ])("that leaves less than the mins is a shortfall: %j at %d ms", (heard, nowMs, text) => {
    expect(
      metered(heard)
        .shortfall(nowMs)
        ?.match(/add up to 30, above (.*?)\./)[1],
    ).toBe(text);
  });

  test("whose fallback is below the mins is a shortfall only once it has fallen silent", () => {
    const setup = { meter: { ...METER, fallbackUnits: 20 } };
    expect([[], [reading(0, 60)]].map((heard) => hearing(heard, setup).shortfall(13_000))).toEqual([
      undefined,
      expect.stringContaining("above the fallback (20)"),
    ]);
  });
});

describe("a slow device", () => {
  const timed = (atMs, fields) => report(0, { atMs, stoodUntilMs: atMs, ...fields });
  const GAVE = { setpointUnits: 20, link: { paidParts: 10 } };
  const taken = (atMs) => report(1, { atMs, setpointUnits: 40, link: { creditedParts: 10 } });
  const before = [timed(0), ...fleet(null), timed(2000)];

  test("is counted at its old setpoint until it has followed", () => {
    const takenAt = (atMs) => breachesOf([...before, timed(3000, GAVE), taken(atMs)], SLOW);
    expect([takenAt(6999), takenAt(7000)]).toEqual([
      [expect.stringMatching(/may draw 100, above the total \(90\)/)],
      [],
    ]);
  });

  test.each([
    ["a retained report", [timed(3000, { ...GAVE, retained: true }), timed(3000, { ...GAVE, nth: 5 })]],
    ["a reboot", [timed(3000, { ...GAVE, life: 2 })]],
  ])("is not known to have fallen by %s", (_, fall) => {
    expect(breachesOf([...before, ...fall, taken(3000)], SLOW)).toEqual([]);
  });

  test("may draw by an earlier total until it has followed, and its reports have come", () => {
    const lowered = [...before, timed(3000, LOWER), ...at(3000, fleet(null, LOWER, LOWER))];
    const gave = timed(6000, { ...LOWER, ...GAVE, setpointUnits: 15, nth: 6 });
    const takenAt = (atMs) =>
      breachesOf(
        [...lowered, gave, report(1, { ...LOWER, atMs, setpointUnits: 25, link: { creditedParts: 10 } })],
        SLOW,
      );
    expect([takenAt(8999), takenAt(9000)]).toEqual([
      [],
      [expect.stringContaining("65, above the total (60)")],
    ]);
  });
});
