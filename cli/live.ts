/** The commands that deal with a running fleet. Each loads its own code only when it is run. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ListenAddress } from "../gateway/server.ts";
import { addBrokerOptions } from "./broker-options.ts";
import { fileCommand, positive, wholeNumber } from "./options.ts";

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
    .option("--until-settled", "stop once the fleet has settled after the scenario's last event")
    .option("--timeout <seconds>", "stop after this long, settled or not", positive)
    .action(async (file, flags) => (await import("./live/up.ts")).up(file, flags));

  const gateway = fileCommand(
    program,
    "gateway",
    "Audit a running fleet until stopped. The fleet does not need it.",
    "examples/cpu.json --broker mqtt://localhost --log fleet.jsonl --http 8080",
  );
  addWatchOptions(addBrokerOptions(gateway)).action(async (file, flags) =>
    (await import("./live/gateway.ts")).gateway(file, flags),
  );

  program
    .command("verify")
    .description("Audit a gateway's log again, offline. Exits with 0 only if the verdict is kept.")
    .argument("<log>", "a log that gateway or up wrote")
    .option("--json", "print one JSON document")
    .addHelpText("after", "\nExample:\n  sumkeep verify fleet.jsonl")
    .action(async (log, flags) => (await import("./live/verify.ts")).verify(log, flags));
}
