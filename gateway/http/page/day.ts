/** The last day, as each board's setpoint stacked under the total. */
import type { Content } from "../../../report/html.ts";
import { duration } from "../../../report/numbers.ts";
import { panel } from "../../../report/pages/page.ts";
import { plotFigure } from "../../../report/plots/plot.ts";
import { titled } from "../../../report/plots/run-plots.ts";
import { stackSeries } from "../../../report/plots/stack-plot.ts";
import type { FleetStatus } from "../../status.ts";

const TIME_UNITS: [name: string, ms: number][] = [
  ["hours", 3_600_000],
  ["minutes", 60_000],
];

export function dayPanel({ day, agents, unit }: FleetStatus): Content {
  const { slices, firsts, sliceMs } = day;
  if (slices.length === 0 || slices.some(({ layers }) => layers.some((amount) => amount < 0))) return false;
  const { fromMs } = slices[0];
  const [name, unitMs] = TIME_UNITS.find(([, ms]) => -fromMs > 3 * ms) ?? ["seconds", 1000];
  const stack = slices.flatMap((slice, i) => {
    const gap = { toMs: slice.fromMs, layers: firsts.map(() => 0), total: Number.NaN };
    return i > 0 && slices[i - 1].toMs < slice.fromMs ? [gap, slice] : slice;
  });
  return panel(
    "Who got what",
    `Setpoints stacked under the total, for up to a day. Each step is the mean of ${duration(sliceMs)}. A silent board is left out.`,
    plotFigure({
      title: "Each board's setpoint, stacked",
      x: { label: `${name} from now`, include: [0] },
      y: { label: titled("setpoints", unit), include: [0] },
      series: stackSeries(agents, firsts, stack, fromMs, unitMs),
      heightPx: 200,
    }),
  );
}
