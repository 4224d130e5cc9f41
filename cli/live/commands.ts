/** The commands that deal with a running fleet. Each loads its own code only when it is run. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ListenAddress } from "../../gateway/http/server.ts";
import { addBrokerOptions } from "../broker-options.ts";
import { decimal, fileCommand, positive, wholeNumber } from "../options.ts";

function listenAddress(text: string): ListenAddress {
  const match = /^(?:\[([^\]]+)\]:|([^:]+):)?(\d+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Write a port, such as 8080, or HOST:PORT.");
  return { host: match[1] ?? match[2] ?? "127.0.0.1", port: wholeNumber(0, 65535)(match[3]) };
}

function topicPrefix(text: string): string {
  if (/^[\w.-]+(\/[\w.-]+)*$/.test(text)) return text;
  throw new InvalidArgumentError("Write Home Assistant's discovery prefix, such as homeassistant.");
}

function addWatchOptions(command: Command): Command {
  return command
    .option("--log <file>", "append every report to a JSON Lines log, for sumkeep verify")
    .option("--log-mb <size>", "the size at which the log is rotated", positive, 64)
    .option(
      "--http <[host:]port>",
      "serve the live page, /metrics and /health; on loopback unless a host is given",
      listenAddress,
    )
    .addOption(
      new Option(
        "--home-assistant [prefix]",
        "publish the verdict and setpoints for Home Assistant's MQTT discovery",
      )
        .preset("homeassistant")
        .argParser(topicPrefix),
    )
    .option("--json", "print one JSON document at the end, and nothing else on stdout");
}

function addSet(program: Command): void {
  const set = fileCommand(
    program,
    "set",
    "Change a running fleet, and wait until the change is in force.",
    "examples/cpu.json --broker mqtt://localhost --total 400",
  );
  for (const option of set.options) if (option.long === "--total") option.description = "the new total";
  addBrokerOptions(set)
    .option("--planned-total <amount>", "the --total that the boards were built with, if any", decimal)
    .option("--agent <id>", "the agent that the flags below change")
    .option("--min <amount>", "its new min", decimal)
    .option("--max <amount>", "its new max", decimal)
    .option("--cost <json>", "its new cost, written as in a scenario")
    .addOption(new Option("--join", "make it a member").conflicts(["leave", "release"]))
    .addOption(new Option("--leave", "have it hand over all but its min").conflicts("release"))
    .option(
      "--release",
      "take back the share of a board that is out of reach; you vouch that its device is off",
    )
    .option("--timeout <seconds>", "how long to wait", positive, 60)
    .option("--json", "print one JSON document")
    .action(async (file, flags) => (await import("./set.ts")).set(file, flags));
}

export function addLiveCommands(program: Command): void {
  const up = fileCommand(
    program,
    "up",
    "Run a live fleet and its gateway on this machine.",
    "examples/cpu.json",
  );
  addWatchOptions(addBrokerOptions(up, "a broker of its own, on loopback"))
    .addOption(
      new Option("--engine <name>", "what runs the agents; ESPRUINO_BIN names the interpreter")
        .choices(["node", "espruino"])
        .default("node"),
    )
    .option("--state <folder>", "keep the agents' records there, to go on after a restart")
    .option("--board-logins", "connect each agent with the login that build --board-logins gave it")
    .option("--until-settled", "stop once the fleet has settled after the scenario's last event")
    .option("--timeout <seconds>", "stop after this long, settled or not", positive)
    .action(async (file, flags) => (await import("./up.ts")).up(file, flags));

  const gateway = fileCommand(
    program,
    "gateway",
    "Audit a running fleet, log it and show it.",
    "examples/cpu.json --broker mqtt://localhost --log fleet.jsonl --http 8080",
  );
  addWatchOptions(addBrokerOptions(gateway)).action(async (file, flags) =>
    (await import("./gateway.ts")).gateway(file, flags),
  );

  addSet(program);

  program
    .command("verify")
    .description("Audit a gateway's log again, offline.")
    .argument("<log>", "a log that gateway or up wrote")
    .option("--json", "print one JSON document")
    .addHelpText("after", "\nExample:\n  sumkeep verify fleet.jsonl")
    .action(async (log, flags) => (await import("./verify.ts")).verify(log, flags));
}
