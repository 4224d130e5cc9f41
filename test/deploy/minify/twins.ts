/** A fleet whose first board runs its final program, beside one where all run the source as it was written. */
import { BOARDS } from "../../../deploy/build/boards.ts";
import { bundleFirmware } from "../../../deploy/build/bundle.ts";
import { programBuilder } from "../../../deploy/build/program.ts";
import { recipeOf } from "../../../deploy/build/recipe.ts";
import { recipeOf as firstRecipeOf } from "../../../deploy/build/v1/recipe.ts";
import { seal } from "../../../firmware/wire/seal.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { BareSite } from "../../firmware/espruino/bare-site.ts";

const broker = { url: "mqtt://broker.example:1883" };
const ON_LINUX = Object.fromEntries(
  ["USER_CODE", "WIFI", "PORTS_CLOSED", "WATCHDOG", "BLOCKING_DIAL"].map((name) => [`WITH_${name}`, false]),
);

async function sourceOf(plan, index) {
  const site = { profile: BOARDS.linux, broker, withUserCode: false };
  const { entry, features, values } = (plan.scenario.version === 2 ? recipeOf : firstRecipeOf)(
    plan,
    index,
    site,
  );
  const text = await bundleFirmware(entry, { ...features, ...ON_LINUX });
  return {
    text,
    globals: { settings: { ...values.settings, meter: values.metering }, wiring: values.wiring },
  };
}

/** All that the first board sends, stores and prints, through faults and changes that are drawn from the seed. */
function historyOf(plan, boards, seed, events) {
  const random = new Random(seed);
  const site = new BareSite(
    plan,
    boards.map(({ text }) => text),
  );
  const [first] = site.boards;
  const history = [];
  const serve = site.serve.bind(site);
  site.serve = (socket, packet) => {
    if (socket === first.socket)
      history.push(`${site.nowMs} ${packet.topic} ${packet.payload?.toString("latin1")}`);
    serve(socket, packet);
  };
  const below = (count) => Math.floor(random.between(0, count)) % count;
  const { meter, membership, total } = plan.scenario;
  const anyTotal = () => Math.floor(random.between(0.6 * total, 1.1 * total));
  const boot = (index) => {
    site.boards[index].powerOff();
    site.boards[index].powerOn(boards[index].globals);
  };
  const command = (index, fact) =>
    site.publish(site.topics.command(index), Buffer.from(seal(CRC, plan.fleet.planId, fact), "latin1"));
  const acts = [
    boot,
    (index) => boot(index, site.boards[index].flash.clear()),
    (index) => Object.assign(site.boards[index].socket ?? {}, { frozen: true }),
    plan.scenario.version === 2
      ? (index) => command(index, [0, 0, site.nowMs, anyTotal() * 10 ** plan.scale.decimals])
      : () => site.publish(site.topics.total, `${anyTotal()}`),
  ];
  if (membership) acts.push((index) => command(0, [0, 1 + index, site.nowMs, below(2), 0]));
  for (const index of boards.keys()) boot(index);
  for (let event = 0; event < events; event++) {
    // A site's devices start late, so it is given several readings between two faults.
    for (let pause = 0; pause < (meter ? 3 : 1); pause++) {
      if (meter) site.publish(meter.topic, `{"amps":${anyTotal()}.5}`);
      site.pass(2000 + 10 * below(600));
    }
    acts[event % acts.length](below(2));
    history.push(...first.flash.values(), ...first.printed.splice(0));
  }
  return history;
}

export async function twinHistories(plan, seed, events) {
  const sources = await Promise.all(plan.scenario.agents.map((_agent, index) => sourceOf(plan, index)));
  const built = await (await programBuilder(plan, { board: "linux", brokerOf: () => broker }))(0);
  return [sources, sources.with(0, built)].map((boards) => historyOf(plan, boards, seed, events));
}
