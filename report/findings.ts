/** What a result comes to, in the words that the terminal and the page share. */
import Big from "big.js";
import type { AgentResult, Result, Usage } from "../grade/result.ts";
import type { TableClock } from "../scenario/scenario.ts";
import { apart, bytes, counted, cut, duration, figure, grouped, withUnit } from "./numbers.ts";
import { spanTexts } from "./table-clock.ts";

export interface Verdict {
  good: boolean;
  headline: string;
  detail: string;
}

/** What goes wrong in a run, a sweep or a tuning, in sentences. */
export interface Notes {
  failures: string[];
  warnings: string[];
}

export interface Finding {
  label: string;
  value: string;
  /** Reads on from the value, after a comma. */
  note: string;
  bad?: boolean;
}

/** The line on the sum gives the total in full. */
const AMOUNT_DIGITS = 7;

function spentOf({ rounds, elapsedMs, site }: Result): string {
  if (site) return elapsedMs === undefined ? "one exchange of offers" : duration(elapsedMs);
  return counted(rounds, "round") + (elapsedMs === undefined ? "" : ` (${duration(elapsedMs)})`);
}

export function verdictOf(result: Result): Verdict {
  const { status, failures, agents, total, unit } = result;
  const spent = spentOf(result);
  const isGood = failures.length === 0 && result.safe !== false;
  const headlines = {
    settled: isGood ? "Safe and settled." : `Failed, though it settled in ${spent}.`,
    "round-limit": `Not settled after ${spent}.`,
    diverged: `Diverged after ${spent}.`,
  };
  const verb = agents.length === 1 ? "holds" : "split";
  return {
    good: status === "settled" && isGood,
    headline: headlines[status],
    detail: `${counted(agents.length, "agent")} ${verb} ${unit ? "" : "a total of "}${withUnit(cut(total, AMOUNT_DIGITS), unit)}.`,
  };
}

function price({ status, price, optimalPrice }: Result): Finding {
  const optimal = figure(optimalPrice, 5);
  return status === "settled"
    ? { label: "Price", value: figure(price, 5), note: `against ${optimal} at the optimum` }
    : { label: "Price", value: "not agreed", note: `${optimal} at the optimum` };
}

/** An agent rests at a limit only in a fleet that is at rest. */
export function restingAt({ status, agents }: Result, agent: number): AgentResult["at"] {
  return status === "settled" ? agents[agent].at : undefined;
}

function error({ status, error, epsilon, unit }: Result): Finding {
  const found = { label: "Error", value: withUnit(figure(error, 3), unit) };
  if (error === null) return { ...found, note: "since the optimum could not be verified", bad: true };
  if (epsilon === null) return { ...found, note: "no ε holds: judge by the cost" };
  if (status !== "settled") return { ...found, note: "ε holds only for a settled fleet" };
  const [reached, bound] = apart(error, epsilon);
  const bad = !(error <= epsilon);
  return {
    label: "Error",
    value: withUnit(reached, unit),
    note: `${bad ? "above" : "within"} ε = ${bound}`,
    bad,
  };
}

function cost({ cost, optimalCost, site }: Result): Finding {
  if (optimalCost === null)
    return { label: "Cost", value: figure(cost, 6), note: "against an unknown optimum" };
  const gap = cost - optimalCost;
  const [value, best] = [figure(cost, 6), figure(optimalCost, 6)];
  const found = { label: "Cost", value };
  if (gap === 0) return { ...found, note: "the same as the optimum" };
  if (!Number.isFinite(gap)) return { ...found, note: `against ${best} at the optimum` };
  // Against an optimum near zero, a percentage says nothing.
  const part = Math.abs(gap / optimalCost);
  const percent = part < 1e-7 ? "under 0.00001%" : `${figure(100 * part, 2)}%`;
  const size = part < 10 ? percent : figure(Math.abs(gap), 3);
  if (site?.optimum === "bound") return { ...found, note: `within ${size} of the optimum, by a bound` };
  return {
    ...found,
    note: `${size} ${gap > 0 ? "above" : "below"} the optimum${best === value ? "" : ` of ${best}`}`,
  };
}

function sum({ maxSumError, total, unit }: Result): Finding {
  const whole = withUnit(grouped(total), unit);
  return new Big(maxSumError).eq(0)
    ? { label: "Sum", value: "kept exactly", note: `the shares add up to ${whole}` }
    : {
        label: "Sum",
        value: "not kept",
        note: `off by up to ${withUnit(grouped(maxSumError), unit)}`,
        bad: true,
      };
}

/** Without a clock there are no setpoints but the last. */
function safety({ safe, failures, elapsedMs }: Result): Finding {
  if (!(safe ?? failures.length === 0))
    return { label: "Safety", value: "not shown", note: "see the failures", bad: true };
  const note = elapsedMs === undefined ? "are within the total" : "never passed the total";
  return { label: "Safety", value: "kept", note: `the setpoints ${note}` };
}

/** Over a shorter run, the last setpoints say enough. */
const LONG_RUN_MS = 600_000;

export function usageShown({ usage, elapsedMs = 0 }: Result): Usage | undefined {
  return elapsedMs >= LONG_RUN_MS ? usage : undefined;
}

function handedOut({ meanSum, highestSum }: Usage, unit?: string): Finding {
  const [mean, highest] = [meanSum, highestSum].map((amount) => withUnit(figure(amount), unit));
  return { label: "Setpoints", value: `${mean} on average`, note: `and ${highest} at most` };
}

function time(result: Result, clock?: TableClock): Finding {
  const { status, elapsedMs } = result;
  const found = { label: "Took", value: spentOf(result) };
  if (!clock || elapsedMs === undefined)
    return { ...found, note: status === "settled" ? "until all was at rest" : "without coming to rest" };
  const [from, to] = spanTexts(clock, elapsedMs);
  const end = status === "settled" ? `until all was at rest at ${to}` : `to ${to}, without coming to rest`;
  return { ...found, note: `from ${from} ${end}` };
}

function setpoints({ setpointSum, total, unit }: Result): Finding {
  const spare = new Big(total).minus(setpointSum);
  const bad = spare.lt(0);
  return {
    label: "Setpoints",
    value: withUnit(cut(setpointSum, AMOUNT_DIGITS), unit),
    note: spare.eq(0)
      ? "all of the total"
      : `${figure(spare.abs().toNumber(), 3)} ${bad ? "over" : "under"} the total`,
    bad,
  };
}

function softLimits({ soft, unit }: Result): Finding[] {
  if (!soft) return [];
  const amount = (value: number | null): string => withUnit(figure(value, 3), unit);
  return [
    {
      label: soft.type === "penalty" ? "Penalty" : "Barrier",
      value: `shifts the optimum by ${amount(soft.shift)}`,
      note: `to a cost of ${figure(soft.optimalCost, 6)} with it; the shares are ${amount(soft.error)} from there`,
    },
    {
      label: "Limits",
      value: soft.outside > 0 ? `passed by up to ${amount(soft.outside)}` : "not passed",
      note: soft.outside > 0 ? "by shares; setpoints keep them" : "by any share",
    },
  ];
}

function continuous({ continuous, unit }: Result): Finding[] {
  if (!continuous) return [];
  return [
    {
      label: "Continuous",
      value: `error ${withUnit(figure(continuous.error, 3), unit)}`,
      note: "after as long",
    },
  ];
}

/** What a user asked: was it safe, how much was used, and how good is the split. */
export function outcomeOf(result: Result, clock?: TableClock): Finding[] {
  const { site, unit } = result;
  const usage = usageShown(result);
  return [
    safety(result),
    usage ? handedOut(usage, unit) : setpoints(result),
    ...(site?.sharedBy === "weight" ? [] : [cost(result)]),
    ...(site ? [] : [error(result)]),
    time(result, clock),
  ];
}

/** How the fleet got there. */
export function workingsOf(result: Result): Finding[] {
  const { bits, q, clipped, traffic, site } = result;
  const frames = {
    label: "Traffic",
    value: counted(traffic.messages, "frame"),
    note: `${bytes(traffic.socketBytes ?? 0)} over MQTT, then ${bytes(traffic.restBytesPerHour)} an hour`,
  };
  if (site) return [sum(result), ...(traffic.messages > 0 ? [frames] : [])];
  return [
    sum(result),
    price(result),
    ...softLimits(result),
    ...continuous(result),
    {
      label: "Gradient",
      value: counted(bits, "bit"),
      note: `q = ${figure(q)}, ${clipped ? "some clipped" : "none clipped"}`,
    },
    { label: "Bits spent", value: figure(traffic.gradientBitsPerLink, 3), note: "per link and direction" },
    frames,
  ];
}

export function findingsOf(result: Result): Finding[] {
  return [...outcomeOf(result), ...workingsOf(result)];
}
