/** The commands that put the agent on boards and servers. */
import { type Command, Option } from "commander";
import { BOARDS } from "../../deploy/build/boards.ts";
import { addBrokerOptions } from "../broker-options.ts";
import { fileCommand, wholeNumber } from "../options.ts";

const WIFI_HELP =
  "A Wi-Fi board's network comes from SUMKEEP_WIFI_NAME and SUMKEEP_WIFI_PASSWORD, in the same way.";

function addProgramOptions(command: Command, board: Option): Command {
  return addBrokerOptions(command)
    .addOption(board.choices(Object.keys(BOARDS)))
    .option("--code <file>", "your own TypeScript, which gets each setpoint")
    .option("--console", "leave the board's telnet and Bluetooth consoles and its access point open")
    .option("--board-logins", "give each board a login of its own, made from the operator's")
    .option("--json", "print the result as JSON")
    .addHelpText("after", WIFI_HELP);
}

export function addBoardCommands(program: Command): void {
  addProgramOptions(
    fileCommand(
      program,
      "build",
      "Write a complete program for each board.",
      "examples/cpu.json --broker mqtt://127.0.0.1 --out boards",
    ).requiredOption("--out <folder>", "where the programs and the broker's ACL go"),
    new Option("--board <name>", "the kind of board").default("linux"),
  ).action(async (file, flags) => (await import("./build.ts")).build(file, flags));

  addProgramOptions(
    fileCommand(
      program,
      "flash",
      "Put one agent's program on a board.",
      "examples/cpu.json --agent s1 --port /dev/ttyUSB0 --broker mqtt://192.168.1.10",
    )
      .requiredOption("--agent <id>", "the agent that this board is")
      .requiredOption("--port <port>", "a serial port, or tcp://HOST:PORT")
      .option("--baud <rate>", "the serial port's speed (default: the board's)", wholeNumber(300, 4_000_000)),
    new Option("--board <name>", "the kind of board (default: what the board says)"),
  ).action(async (file, flags) => (await import("./flash.ts")).flash(file, flags));

  addBrokerOptions(
    fileCommand(
      program,
      "agent",
      "Run one agent in this process, and print each setpoint.",
      "examples/cpu.json --agent s1 --broker mqtt://127.0.0.1",
    )
      .requiredOption("--agent <id>", "the agent that this process is")
      .option("--state <folder>", "where it keeps its records (default: under ~/.local/state/sumkeep)"),
  ).action(async (file, flags) => (await import("./agent.ts")).agent(file, flags));
}
