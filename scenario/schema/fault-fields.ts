/** The fields of an event that is a fault. ../faults.ts says which fault takes which. */

import * as z from "zod";
import { FAULT_KINDS } from "../scenario.ts";
import { count, label, positive, real } from "./fields.ts";

const lastingMs = real(z.number().min(0));
const part = real(z.number().min(0).max(1));

export const faultFields = {
  fault: z.enum(FAULT_KINDS).optional().describe("What goes wrong. It does not change the plan."),
  forMs: lastingMs.optional().describe("How long the fault lasts; without it, until the rest have settled."),
  peer: label.optional().describe("For cut-link: the agent at the link's other end."),
  group: z.array(label).min(1).optional().describe("For partition: the agents that are cut from the rest."),
  oneWay: z.boolean().optional().describe("Only frames from the agent, or the group, are lost."),
  afterActs: count.optional().describe("The power lasts for this many more frames, writes and setpoints."),
  inWrite: part.optional().describe("The power fails in the next flash write, after this part of it."),
  everyMs: positive.optional().describe("For power-cut: the board boots again and again, this often."),
  spreadMs: lastingMs.optional().describe("For blackout: each board returns up to this much later."),
  loss: real(z.number().min(0).lt(1)).optional().describe("For storm: the chance that a frame is lost."),
  late: part.optional().describe("For storm: the chance that a frame is as late as the protocol allows."),
  replay: part.optional().describe("For storm: the chance that a frame comes again, up to 30 s later."),
  damage: part.optional().describe("For storm: the chance that a damaged copy of a frame arrives too."),
};
