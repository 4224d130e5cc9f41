import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Debian puts the broker in /usr/sbin, which is not on every PATH. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/usr/local/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** Below the ports that systems hand out by themselves, to a connection or to a listener on port 0. */
const [FIRST_PORT, END_PORT] = [20_000, 32_768];
let nextPort = FIRST_PORT;

const succeeds = (socket) =>
  once(socket, "listening").then(
    () => true,
    () => false,
  );

/**
 * A TCP port that stays this caller's while nothing listens on it, as before a server starts or while it restarts.
 * Other test processes keep off it, since this one holds the UDP port of the same number until it ends.
 */
export async function freePort() {
  while (nextPort < END_PORT) {
    const port = nextPort++;
    const claim = createSocket("udp4").unref();
    const server = createServer();
    const isFree =
      (await succeeds(claim.bind(port, "127.0.0.1"))) && (await succeeds(server.listen(port, "127.0.0.1")));
    await new Promise((resolve) => server.close(resolve));
    if (isFree) return port;
    claim.close();
  }
  throw new Error(`No port is free from ${FIRST_PORT} to ${END_PORT - 1}.`);
}

function isListening(port) {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => {
      socket.destroy();
      resolve(true);
    }).on("error", () => resolve(false));
  });
}

/**
 * Mosquitto on loopback, stopped when the test ends; skips the test where it is absent. `config` holds more
 * lines for its configuration. Anyone may connect unless they say `allow_anonymous false`.
 */
export async function startMosquitto(context, options = {}) {
  const program = findProgram("mosquitto");
  context.skip(!program, "Mosquitto is not installed");
  const port = options.port ?? (await freePort());
  const config = options.config ?? "";
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-mosquitto-"));
  const lines = [
    `user ${options.user ?? userInfo().username}`,
    "set_tcp_nodelay true",
    "log_type error",
    `listener ${port} 127.0.0.1`,
    config.includes("allow_anonymous") ? "" : "allow_anonymous true",
    config,
  ];
  writeFileSync(join(folder, "mosquitto.conf"), `${lines.join("\n")}\n`);
  const child = spawn(program, ["-c", join(folder, "mosquitto.conf")], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const closed = once(child, "close");
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const stop = async () => {
    child.kill("SIGKILL");
    await closed;
    rmSync(folder, { recursive: true, force: true });
  };
  context.onTestFinished(stop);
  while (!(await isListening(port))) {
    if (child.exitCode !== null) throw new Error(`Mosquitto did not start:\n${log}`);
    await sleep(10);
  }
  return { url: `mqtt://127.0.0.1:${port}`, port, stop, log: () => log };
}
