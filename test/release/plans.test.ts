// Records and topics carry a plan's id. If one changes, a fleet that was built from the same file is lost.
import { expect, test } from "vitest";
import { fixture, recorded, today } from "./builds.ts";
import { topicsOf } from "./fleets.ts";

const { oneTotal, severalResources } = recorded("plans");

test.for(Object.entries(oneTotal))(
  "the release's %s keeps its plan id, topics and integers",
  async ([example, { args, settings }], context) => {
    const { status, stdout, stderr } = await today.run(context, [
      "plan",
      fixture(`examples/${example}`),
      ...args,
    ]);
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject(settings);
  },
);

test.for(Object.entries(severalResources))(
  "the release's %s keeps its plan ids and topics",
  async ([example, { id, topics }], context) => {
    const hasAll = (heard) => topics.every((topic) => heard.includes(topic));
    const heard = await topicsOf(context, today, example, id, hasAll);
    expect(heard).toEqual(expect.arrayContaining(topics));
  },
);
